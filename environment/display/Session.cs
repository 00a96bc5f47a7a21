namespace EpiKit;

/// <summary>What the running notebook has read and reported so far.</summary>
internal sealed class Session
{
    private bool _newPass;

    public static Session Current { get; set; } = new();

    /// <summary>Whether the notebook runs under <c>epikit run</c>, which will make a paper of it.</summary>
    public bool Exporting { get; init; }

    public List<DataSource> Sources { get; } = [];

    public OrderedDictionary<string, double> Values { get; } = [];

    public OrderedDictionary<string, double> Seconds { get; } = [];

    /// <summary>CSV text by table name.</summary>
    public OrderedDictionary<string, string> Tables { get; } = [];

    public List<Judgement> Claims { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>One stand-in makes the whole run synthetic.</summary>
    public DataKind Data => Sources.Any(s => s.Kind == DataKind.Synthetic) ? DataKind.Synthetic
        : Sources.Any(s => s.Kind == DataKind.User) ? DataKind.User : DataKind.Real;

    /// <summary>
    /// In a live kernel the loader cell may run again. The old sources are forgotten only once new data are read, because
    /// until then the notebook's variables still hold them.
    /// </summary>
    public void BeginPass() => _newPass = true;

    public void Used(DataSource source)
    {
        lock (Sources)
        {
            if (_newPass)
            {
                Sources.Clear();
                _newPass = false;
            }

            if (!Sources.Contains(source))
            {
                Sources.Add(source);
            }
        }
    }
}
