using Almanac.Reports.Html;
using Almanac.Reports.Reading;

namespace Almanac.Reports.Page;

/// <summary>The selectors that a block follows.</summary>
[Flags]
internal enum Scope
{
    Run = 0,
    Variable = 1,
    Unit = 2,
    Model = 4,
    All = Variable | Unit | Model,
}

/// <summary>A part of the page that is drawn once for each setting of the selectors in its scope. Null means nothing to show.</summary>
internal sealed record Block(Scope Scope, Func<View, Markup?> Draw)
{
    /// <summary>
    /// Whether another model stands in when the chosen one has nothing to show. Otherwise a reader would never learn that one
    /// model has scenarios or loadings, and without a script could not reach them.
    /// </summary>
    public bool Borrows { get; init; }

    /// <summary>Whether it stays in the file however large the run is.</summary>
    public bool Essential { get; init; }

    public bool Follows(Scope selector) => (Scope & selector) != 0;

    /// <summary>The block for each of the models, in their order, or once if it does not follow the model.</summary>
    public List<Markup?> DrawEach(View view, List<string> models)
    {
        if (!Follows(Scope.Model))
        {
            return [Draw(view)];
        }

        var own = models.ConvertAll(model => Draw(view with { Model = model }));
        var lender = own.ElementAtOrDefault(models.IndexOf(view.Target.Headline)) is null
            ? own.FindIndex(one => one is not null)
            : models.IndexOf(view.Target.Headline);
        if (!Borrows || lender < 0 || !own.Contains(null))
        {
            return own;
        }

        Markup borrowed = $"<p class=\"aside\">From {view.Run.ModelLabel(models[lender])}, as the chosen model has nothing of this kind.</p>{own[lender]}";
        return own.ConvertAll(one => (Markup?)(one ?? borrowed));
    }

    /// <summary>The models that the selector offers for this block in a view.</summary>
    public List<string> ModelsIn(View view) => Follows(Scope.Variable) ? view.Target.Models : view.Run.Models;
}

internal sealed record Section(string Id, string? Title, params IReadOnlyList<Block> Blocks);
