state_space_fixed:
  type: state_space
  series: [y, x]
  states: [common]
  design: [[1], [0.5]]
  transition: [[0.6]]
  state_covariance: [1]
  noise_covariance: [[1, 0.2], [0.2, 1]]
state_space_mixed:
  type: state_space
  series: [m1, g]
  states: [common]
  design: [[1], [loading]]
  transition: [[root]]
  state_covariance: [1]
  noise_covariance: [noise, noise]
  parameters: { loading: 0.1, root: stationary, noise: positive }
  starts: 2
