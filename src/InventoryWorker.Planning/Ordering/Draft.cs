using InventoryWorker.Contracts;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Ordering;

/// <summary>A recommendation while a review changes it. However much changes, at most one message comes of it.</summary>
internal sealed class Draft
{
    private readonly Recommendation? _stored;
    private readonly DateOnly _today;
    private readonly Dictionary<string, RecommendedLine> _published;
    private readonly Dictionary<string, RecommendedLine> _lines;
    private readonly HashSet<string> _retired;
    private string? _ending;

    public Draft(string? supplier, DateOnly today, Recommendation? stored = null)
    {
        (Supplier, _today, _stored) = (supplier, today, stored);
        _published = stored?.Message.Lines.Zip(stored.Lines, (line, memory) => new RecommendedLine(line, memory))
            .ToDictionary(held => held.Line.Sku) ?? [];
        _lines = new(_published);
        _retired = [.. stored?.Retired ?? []];
        (TakenUpOn, IsAnswered) = (stored?.TakenUpOn, stored?.IsAnswered ?? false);
        (MinimumValue, IsBelowMinimum) = (stored?.MinimumValue, stored?.IsBelowMinimum ?? false);
    }

    /// <summary>Null until a new recommendation is finished.</summary>
    public string? Id => _stored?.Message.RecommendationId;

    public string? Supplier { get; }

    public DateOnly? TakenUpOn { get; private set; }

    public bool IsAnswered { get; private set; }

    public decimal? MinimumValue { get; set; }

    public bool IsBelowMinimum { get; set; }

    public IReadOnlyCollection<RecommendedLine> Lines => _lines.Values;

    /// <summary>A buyer would act differently on these lines than on the published ones.</summary>
    public bool IsRevised => _lines.Count != _published.Count || _lines.Values.Any(now =>
        !_published.TryGetValue(now.Line.Sku, out var before) || now.Offer != before.Offer);

    /// <summary>A line was added, removed or worked out again, even if to the same quantity.</summary>
    public bool IsTouched { get; private set; }

    public bool HasDueLines => _lines.Values.Any(held => !held.Memory.IsTopUp);

    /// <summary>It is today's order to its supplier, and purchasing has not begun on it.</summary>
    public bool IsGathering => TakenUpOn is null && HasDueLines && (_stored is null || _stored.Message.OrderOn == _today || IsRevised);

    public RecommendedLine? LineOf(string sku) => _lines.GetValueOrDefault(sku);

    public bool Admits(string sku) => !_retired.Contains(sku);

    public void Set(RecommendedLine held)
    {
        var sku = held.Line.Sku;
        IsTouched |= !ReferenceEquals(held.Line, LineOf(sku)?.Line);
        _lines[sku] = held.Memory.FirstOn == _today && !_lines.ContainsKey(sku) ? held.Continuing(_published.GetValueOrDefault(sku)) : held;
    }

    public void End(string sku, string reason, bool wasBought)
    {
        _lines.Remove(sku, out var held);
        IsTouched = true;

        // A line that goes and comes back within a day keeps its id, in case it was bought in between.
        if (wasBought || reason == WithdrawalReasons.Rejected || held?.Memory.FirstOn < _today)
        {
            _retired.Add(sku);
        }

        TakenUpOn = wasBought ? _today : TakenUpOn;
        _ending = _ending is null or WithdrawalReasons.NoLongerNeeded || reason == WithdrawalReasons.TakenUp ? reason : _ending;
    }

    /// <summary>Purchasing took up this SKU, from this revision or an earlier one.</summary>
    public void Retire(string sku)
    {
        _retired.Add(sku);
        (TakenUpOn, IsAnswered) = (_today, true);
    }

    public void RemoveTopUps()
    {
        foreach (var held in _lines.Values.ToList())
        {
            if (held.Memory.IsTopUp)
            {
                _lines.Remove(held.Line.Sku);
            }
            else
            {
                _lines[held.Line.Sku] = held.WithoutTopUp();
            }
        }
    }

    /// <summary>The message to send, if any, and what to store: null when it has ended, the stored one when nothing changed.</summary>
    public (InventoryMessage? Message, Recommendation? Stored) Finish(OrderReviewInput input, SupplierCalendar calendar)
    {
        var revision = (_stored?.Message.Revision ?? 0) + 1;
        if (_lines.Count == 0)
        {
            var reason = _ending ?? WithdrawalReasons.NoLongerNeeded;
            return (Id is null ? null : new OrderWithdrawn
            {
                Location = input.Location.Location,
                RecommendationId = Id,
                Revision = revision,
                Reason = reason,
            }, null);
        }

        var lines = _lines.Values.OrderBy(held => held.Line.Sku, StringComparer.Ordinal).ToList();
        var message = _stored is not null && !IsRevised ? _stored.Message : new OrderRecommended
        {
            Location = input.Location.Location,
            RecommendationId = Id ?? "",
            Revision = revision,
            Supplier = Supplier,
            OrderOn = _today,
            Value = lines.Any(held => held.Memory.Value is not null) ? Quantities.Tidy(lines.Sum(held => held.Memory.Value ?? 0)) : null,
            Lines = [.. lines.Select(held => held.Line with { ExpectedOn = calendar.ExpectedOn(_today, held.Memory.LeadTimeDays) })],
        };
        message = Id is null ? message with { RecommendationId = input.NewRecommendationId(message) } : message;
        var next = new Recommendation(message, [.. lines.Select(held => held.Memory)])
        {
            Retired = [.. _retired.Order(StringComparer.Ordinal)],
            TakenUpOn = TakenUpOn,
            IsAnswered = IsAnswered,
            MinimumValue = MinimumValue,
            IsBelowMinimum = IsBelowMinimum,
        };
        if (!ReferenceEquals(message, _stored?.Message))
        {
            return (message, next);
        }

        var isUnchanged = next.Lines.SequenceEqual(_stored.Lines) && next.Retired.Count == _stored.Retired.Count
            && next with { Lines = _stored.Lines, Retired = _stored.Retired } == _stored;
        return (null, isUnchanged ? _stored : next);
    }
}
