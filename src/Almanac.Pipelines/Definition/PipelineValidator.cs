using Almanac.Data;
using Almanac.Pipelines.External;
using Almanac.Series;

namespace Almanac.Pipelines.Definition;

/// <summary>Lists every problem of a pipeline, looking at its data files but writing and downloading nothing.</summary>
internal static class PipelineValidator
{
    /// <summary>The pipelines without problems, and the problems of the others.</summary>
    /// <param name="files">Pipeline files, whose names must differ.</param>
    /// <param name="withData">If false, the data are looked at only for a file that has other problems; a run checks the names after ingesting.</param>
    public static (IReadOnlyList<Pipeline> Valid, IReadOnlyList<Problem> Problems) ReadAll(IEnumerable<string> files, bool withData)
    {
        List<Pipeline> valid = [];
        List<Problem> problems = [];
        foreach (var file in files)
        {
            var (pipeline, found) = PipelineReader.TryRead(file);
            found = pipeline is not null && (withData || found.Count > 0) ? WithData(pipeline, found) : found;
            found = withData && pipeline is not null ? PipelineReader.InOrder([.. found, .. PipelineSet.CheckAfter(pipeline)]) : found;
            found = found.Count == 0 ? [.. PipelineSet.NameProblems(pipeline!, valid)] : found;
            problems.AddRange(found);
            valid.AddRange(found.Count == 0 ? [pipeline!] : []);
        }

        return (valid, problems);
    }

    public static IReadOnlyList<Problem> WithData(Pipeline pipeline, IReadOnlyList<Problem> read)
    {
        List<Problem> problems = [.. read, .. ExternalFiles.Check(pipeline)];
        Dictionary<string, SourceSurvey> surveys = [];
        foreach (var (name, source) in pipeline.Settings.Sources ?? new Dictionary<string, SourceSettings>())
        {
            try
            {
                if (SourceSurvey.Of(name, source, pipeline.Folder, pipeline.Settings.Units) is { } survey)
                {
                    surveys[name] = survey;
                }
            }
            catch (InputException problem)
            {
                problems.Add(pipeline.ProblemAt(problem.Message, "sources", name));
            }
        }

        var references = new DataReferences(pipeline, surveys.ToDictionary(survey => survey.Key, IReadOnlyCollection<string> (survey) => survey.Value.SeriesNames));
        problems.AddRange(references.CheckFormulas());
        problems.AddRange(problems.Count > 0 ? [] : references.CheckFrequencies((source, series) =>
            surveys[source].Frequencies.TryGetValue(series, out var frequency) ? frequency : null));
        problems.AddRange(references.CheckUnits([.. surveys.Values.SelectMany(survey => survey.Units).Distinct()]));
        return PipelineReader.InOrder(problems);
    }
}
