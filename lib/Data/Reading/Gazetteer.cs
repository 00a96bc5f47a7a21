namespace EpiLib;

/// <summary>The places of a file, as they turn up: which match the region asked for, and which are parts of others.</summary>
internal sealed class Gazetteer(TableLayout layout, ReadLog log)
{
    private readonly (int Level, int Index, bool IsCode)[] _columns = layout.PlaceColumns;
    private readonly string _region = Names.Fold(log.Options.Region);
    private readonly string[] _parts = [.. log.Options.Region.Split('/', ',').Select(Names.Fold)];
    private readonly Dictionary<string, Place> _byCells = [];
    private readonly Dictionary<string, Place> _byPath = [];
    private readonly Dictionary<string, List<Place>> _partsOf = [];
    private readonly SortedSet<(int Level, string Name)> _names = new(Comparer<(int Level, string Name)>.Create((a, b) => a.Level != b.Level ? a.Level - b.Level : string.CompareOrdinal(a.Name, b.Name)));
    private readonly int _merged = layout.MergedColumn;
    private string _carried = "";
    private char[] _key = new char[256];
    private (string Key, Place? Place) _last = ("", null);

    /// <summary>The names at the first level that has more than one.</summary>
    public string[] Regions => _names.GroupBy(name => name.Level, name => name.Name).OrderBy(level => level.Count() == 1).FirstOrDefault()?.ToArray() ?? [];

    private bool WantsAll => _region == "" || Names.IsTotal(_region) || _columns.Length == 0;

    /// <summary>The place of the current row.</summary>
    public Place Of(Rows rows)
    {
        var length = 0;
        foreach (var (_, index, _) in _columns)
        {
            var cell = Cell(rows, index);
            if (length + cell.Length >= _key.Length)
            {
                Array.Resize(ref _key, 2 * (length + cell.Length));
            }

            cell.CopyTo(_key.AsSpan(length));
            _key[(length += cell.Length + 1) - 1] = '\n';
        }

        var key = _key.AsSpan(0, length);
        if (_last.Place is null || !key.SequenceEqual(_last.Key))
        {
            _last = _byCells.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out var known, out var place)
                ? (known, place)
                : (known = key.ToString(), _byCells[known] = Add(rows));
        }

        return _last.Place!;
    }

    /// <summary>The places whose counts make up the region: its own rows if it has any, and else its parts.</summary>
    public (Place[] Places, string Label) Choose()
    {
        var matches = _byPath.Values.Where(place => place.Entries is not null).GroupBy(place => place.Match!.Value).OrderBy(group => group.Key.Level).ToArray();
        if (matches.Length == 0)
        {
            throw _byPath.Count == 0 ? log.Error("there is a header and no rows to read. Add a row for each day, and check any condition.")
                : log.Error($"there is no region {ReadLog.Quote(log.Options.Region)}. {Suggestions()} TOTAL means all of them.");
        }

        var (best, rivals) = (matches[0].ToArray(), string.Join(", ", matches.Select(match => ReadLog.Quote(match.Key.Label)).Take(12)));
        if (matches is [var first, var second, ..] && first.Key.Level == second.Key.Level)
        {
            throw log.Error($"several places are called {ReadLog.Quote(log.Options.Region)}. Choose one of: {rivals}.");
        }

        // Places of no stated kind may overlap, so they are added only when one kind lies inside another.
        if (best.Length > 1 && !layout.IsLineList && (_region == "" || (WantsAll && _columns.All(column => column.Level == 1))))
        {
            throw log.Error($"it has several regions and no total. Choose one with {ReadLog.Option("region", "NAME")}. {Suggestions()}");
        }

        var label = best is [{ Label: not "" } only] ? only.Label : WantsAll ? _columns.Length == 0 ? log.Options.Region : "TOTAL" : matches[0].Key.Label;
        if (_columns.Length > 0 || _region != "")
        {
            log.Guess(_columns.Length == 0 ? $"The file has no column of places, so it is all taken to be about {ReadLog.Quote(label)}."
                : best.Length > 1 ? Invariant($"The region is {ReadLog.Quote(label)}: the sum of its {best.Length:N0} parts.")
                : $"The region is {ReadLog.Quote(label)}, from its own rows alone.");
        }

        if (matches.Length > 1)
        {
            log.Guess($"Of the places with that name, the largest kind is taken. They are: {rivals}.");
        }

        return (best, label);
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (var letter in a)
        {
            for (int j = 1, diagonal = row[0]++; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }

    private ReadOnlySpan<char> Cell(Rows rows, int column)
    {
        if (column == _merged && rows[column].IsEmpty)
        {
            log.Guess("A blank place is taken to be the one above it, as under a merged cell.");
            return _carried;
        }

        _carried = column == _merged ? rows[column].ToString() : _carried;
        return rows[column];
    }

    private string Suggestions()
    {
        int Nearness(string name) => name.Length > 3 && _region.Length > 3 && (name.Contains(_region, StringComparison.Ordinal) || _region.Contains(name, StringComparison.Ordinal))
            ? 1 : Distance(name[..Math.Min(name.Length, 60)], _region);
        var all = _names.Select(name => name.Name).Distinct().ToArray();
        var listed = all.Length <= 40 ? all : _region == "" ? [.. Regions.Take(40)] : [.. all.OrderBy(name => Nearness(Names.Fold(name))).Take(8)];
        return $"{(all.Length <= 40 ? "It has" : _region == "" ? "Among them are" : "The nearest names are")}: {string.Join(", ", listed.Select(name => ReadLog.Quote(name)[1..^1]))}.";
    }

    private Place Add(Rows rows)
    {
        if (_byCells.Count == ReadLog.MostPlaces)
        {
            throw log.Error(rows.Line, Invariant($"there are over {ReadLog.MostPlaces:N0} different places. Name the column of places with {ReadLog.Option("regionColumn", "NAME")}."));
        }

        var (path, aliases) = (Enumerable.Repeat("", Names.Levels.Length).ToArray(), Array.ConvertAll(Names.Levels, _ => new List<string>()));
        var spanned = new bool[path.Length];
        foreach (var (level, index, isCode) in _columns)
        {
            var (text, folded) = (Cell(rows, index).ToString(), Names.Fold(Cell(rows, index).ToString()));
            aliases[level].AddRange(isCode || level is not (1 or Names.StateLevel) ? [folded] : Names.Synonyms(folded));
            if (isCode && level == Names.CityLevel && !_columns.Any(column => column.Level == Names.StateLevel))
            {
                aliases[Names.StateLevel].AddRange(Names.Synonyms(Names.StateOf(folded)));
            }

            // A total stands above its column's places, as does Brazil among its own states. A city code of two digits is a state's.
            spanned[level] |= !isCode && (Names.IsTotal(folded) || (level is 1 or Names.StateLevel && folded is "brasil" or "brazil" && _columns.Any(column => column.Level == Names.StateLevel)));
            path[level] = path[level] != "" || spanned[level] || (isCode && level == Names.CityLevel && text.Length < 3) ? path[level] : text;
            _ = text != "" && !isCode && _names.Add((level, text));
        }

        // Rio Grande do Sul's line list, known by its dates' names, has no column for the state.
        aliases[Names.StateLevel].AddRange(layout.IsLineList && layout.DateName is "dataconfirmacao" or "datasintomas" && !_columns.Any(column => column.Level == Names.StateLevel) && aliases[Names.StateLevel].All(name => name == "")
            ? Names.Synonyms("rs") : []);

        string Key(int depth) => string.Join('\n', path.Take(depth).Select(Names.Fold)).TrimEnd('\n');
        if (_byPath.TryGetValue(Key(path.Length), out var same))
        {
            return same;
        }

        var place = _byPath[Key(path.Length)] = new(path);
        var found = WantsAll ? -1 : MatchLevel(aliases, [_region]) ?? MatchLevel(aliases, _parts) ?? MatchLevel(aliases, [.. _parts.Reverse()]);
        if (found is { } matched)
        {
            var label = new Place(path[..(matched + 1)]).Label;
            (place.Match, place.Entries) = ((matched, label == "" || (matched >= 0 && path[matched] == "") ? log.Options.Region : label), []);
            Prune(place, Key(path.Length), [.. Enumerable.Range(matched + 1, path.Length - matched - 1).Select(Key).Distinct().Except([Key(path.Length)])]);
        }

        return place;
    }

    /// <summary>The deepest of the distinct levels at which the parts of a name match; null if one does not.</summary>
    private static int? MatchLevel(List<string>[] aliases, string[] parts)
    {
        var used = new List<int>();
        foreach (var part in parts)
        {
            used.Add(Enumerable.Range(0, aliases.Length).FirstOrDefault(level => !used.Contains(level) && part != "" && aliases[level].Contains(part), -1));
        }

        return used.Contains(-1) ? null : used.Max();
    }

    /// <summary>Forgets the rows of any place inside another that has rows of its own, so that a total is never added to its parts.</summary>
    private void Prune(Place place, string key, string[] wholes)
    {
        if (layout.IsLineList)
        {
            return;
        }

        _partsOf.GetValueOrDefault(key)?.Where(part => part.Match == place.Match).ToList().ForEach(part => part.Entries = null);
        foreach (var whole in wholes)
        {
            place.Entries = _byPath.GetValueOrDefault(whole)?.Match == place.Match ? null : place.Entries;
            (_partsOf.GetValueOrDefault(whole) ?? (_partsOf[whole] = [])).Add(place);
        }
    }
}
