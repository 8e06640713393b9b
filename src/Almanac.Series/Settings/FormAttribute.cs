namespace Almanac.Series.Settings;

/// <summary>
/// Marks a static one-argument factory as another way to write its type in a pipeline, beside the mapping of its public
/// <c>init</c> properties. The form is chosen by shape: a word (an enum), number, boolean, text or list.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FormAttribute : Attribute;
