using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>
/// Gauss-Newton for beta(t) at O(n) a step (iterative LQR). The state is (Y, I, beta), and beta may change only on the
/// days marked free. A backward Riccati sweep turns the linearised problem into a step and feedback gains for each free
/// day; a forward run of the true model applies them, with a line search, and keeps beta at 0 or more.
/// </summary>
internal sealed class RiccatiFit
{
    // Converged: a full step is expected to gain less than this share of the cost.
    private const double Tolerance = 1e-9;

    private readonly BetaProblem _problem;
    private readonly Gain[] _gains;
    private readonly bool[] _free;
    private readonly double _negligible;
    private Point[] _path;
    private Point[] _trial;

    /// <summary>Starts from a beta for each of days 1..n.</summary>
    public RiccatiFit(BetaProblem problem, IReadOnlyList<double> beta)
    {
        _problem = problem;
        var size = problem.Days + 1;
        (_gains, _free, _path, _trial) = (new Gain[size], new bool[size], new Point[size], new Point[size]);
        _trial[0] = _path[0] = new Point(problem.First, new() { Infected = problem.First }, 0);

        // The cost of missing every target by its rounding error.
        _negligible = 1e-28 * problem.Targets.Zip(problem.Weights, (target, weight) => weight * (target * target + 1)).Sum();
        for (var day = 1; day < size; day++)
        {
            (_path[day], _free[day]) = (new(0, default, beta[day - 1]), true);
        }

        Cost = double.PositiveInfinity;
        Search(1, shortest: 0.5, feedback: false);
    }

    /// <summary>The cost now. Infinite if the model breaks down at the starting beta, and then it cannot be improved.</summary>
    public double Cost { get; private set; }

    /// <summary>Beta on one of days 1..n.</summary>
    public double Beta(int day) => _path[day].Beta;

    /// <summary>Beta on days 1..n.</summary>
    public double[] Beta() => [.. Enumerable.Range(1, _problem.Days).Select(Beta)];

    /// <summary>The model's new cases on a day.</summary>
    public double NewCases(int day) => _path[day].Day.New;

    /// <summary>Improves the fit.</summary>
    /// <param name="free">The days on which beta may change: day 1, every day on which it changes now, and any others.</param>
    /// <param name="mostSteps">When to give up.</param>
    /// <param name="stepping">How each step is taken.</param>
    /// <param name="stepped">Told the cost after each step.</param>
    public (int Steps, bool Converged) Minimise(IEnumerable<int> free, int mostSteps, Stepping stepping = Stepping.Feedback, Action<double>? stepped = null)
    {
        Array.Clear(_free);
        foreach (var day in free)
        {
            _free[day] = true;
        }

        // Levenberg-Marquardt damping, as a multiple of the cost. Heavy damping also shrinks the expected gain, so
        // convergence is always judged at no more than the starting value, 1.
        var plain = stepping == Stepping.Plain;
        double damping = plain ? 0 : 1, first = 1, bend = 1;
        for (var steps = 0; double.IsFinite(Cost); steps++)
        {
            var (before, enough) = (Cost, Tolerance * Cost + _negligible);
            var converged = damping > 1 && SweepBack(Cost) <= enough;
            var expected = SweepBack(damping * Cost);
            converged |= damping <= 1 && expected <= enough;
            if (converged || steps == mostSteps || damping > 1e18)
            {
                return (steps, converged);
            }

            var length = Search(first, shortest: plain ? 1e-18 : 0.01, stepping == Stepping.Feedback);
            if (plain && length == 0)
            {
                return (steps, false);
            }

            damping *= length == 0 ? 10 : length < first ? 4 : before - Cost < expected / 4 ? 2 : damping > 1e-12 ? 0.1 : 1;

            // With large residuals the cost curves more or less than Gauss-Newton thinks, and the search creeps. When two
            // steps running agree on the factor, the next one is stretched to make up for it.
            (var last, bend) = (bend, (2 * length - (before - Cost) / expected) / (length * length));
            first = !plain && Math.Abs(bend - last) < 0.2 * bend ? Math.Clamp(1 / bend, 0.5, 4) : 1;
            stepped?.Invoke(Cost);
        }

        return (0, false);
    }

    /// <summary>Halves the step until the cost falls, and takes it. Returns its length, or 0 if there is none.</summary>
    private double Search(double first, double shortest, bool feedback)
    {
        for (var length = first; length > shortest; length /= 2)
        {
            var cost = RunForward(length, feedback, Cost);
            if (cost < Cost)
            {
                (Cost, _path, _trial) = (cost, _trial, _path);
                return length;
            }
        }

        return 0;
    }

    /// <summary>Fills the gains, and returns the fall in cost that the linearised problem expects of a full step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SweepBack(double damping)
    {
        var (path, targets, weights) = (_path, _problem.Targets, _problem.Weights);
        var carried = _problem.OnNewCases ? 0.0 : 1.0;

        // Half the cost still to come, as a quadratic in changes of (y, i, b) at the end of the day: gradient g, Hessian h.
        double gy = 0, gi = 0, gb = 0, hyy = 0, hyi = 0, hii = 0, hyb = 0, hib = 0, hbb = 0, expected = 0;
        for (var day = path.Length - 1; day >= 1; day--)
        {
            ref readonly var point = ref path[day];
            ref readonly var d = ref point.Day;

            // Back through the day's step, whose Jacobian has the columns (yy, iy, 0), (yi, ii, 0) and (yb, ib, 1)...
            double yy = 1 + d.NewY, iy = d.InfectedY, yi = d.NewI, ii = d.InfectedI, yb = d.NewBeta, ib = d.InfectedBeta;
            double ay = hyy * yy + hyi * iy, by = hyi * yy + hii * iy;
            double ai = hyy * yi + hyi * ii, bi = hyi * yi + hii * ii;
            double ab = hyy * yb + hyi * ib + hyb, bb = hyi * yb + hii * ib + hib;

            // ...adding the day's own residual, whose gradient is (ry, yi, yb).
            var (w, ry) = (weights[day], carried + d.NewY);
            var pull = w * (carried * path[day - 1].Total + d.New - targets[day]);
            (gy, gi, gb) = (gy * yy + gi * iy + pull * ry, gy * yi + gi * ii + pull * yi, gy * yb + gi * ib + gb + pull * yb);
            hbb += yb * (ab + hyb) + ib * (bb + hib) + w * yb * yb;
            (hyy, hyi, hii) = (yy * ay + iy * by + w * ry * ry, yy * ai + iy * bi + w * ry * yi, yi * ai + ii * bi + w * yi * yi);
            (hyb, hib) = (yy * ab + iy * bb + w * ry * yb, yi * ab + ii * bb + w * yi * yb);
            if (!_free[day])
            {
                continue;
            }

            // Choose this day's beta. From here b stands for the day before's, which only the penalty ties to it.
            var penalty = day > 1 ? _problem.Penalty : 0;
            var tension = penalty * (point.Beta - path[day - 1].Beta);

            // Damping restrains the absolute change of an ordinary beta, and the relative change of a large one.
            var (slope, curvature) = (gb + tension, hbb + penalty + damping / (0.1 + point.Beta * point.Beta));
            var scale = curvature > 1e-300 ? -1 / curvature : 0;
            var step = slope * scale;
            var gain = _gains[day] = point.Beta + step < 0 ? new(-point.Beta, 0, 0, 0) : new(step, hyb * scale, hib * scale, -penalty * scale);
            expected -= gain.Step * (2 * slope + gain.Step * curvature);
            (gy, gi, gb) = (gy + hyb * gain.Step, gi + hib * gain.Step, -tension - penalty * gain.Step);
            (hyy, hyi, hii) = (hyy + hyb * gain.Y, hyi + hyb * gain.I, hii + hib * gain.I);
            (hyb, hib, hbb) = (hyb * gain.Beta, hib * gain.Beta, penalty - penalty * gain.Beta);
        }

        return expected;
    }

    /// <summary>Runs the model into the trial path with a step of the given length. Infinite if it breaks down or passes the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RunForward(double length, bool feedback, double limit)
    {
        var (path, trial, model) = (_path, _trial, _problem.Model);
        var carried = _problem.OnNewCases ? 0.0 : 1.0;
        double total = _problem.First, infected = _problem.First, beta = path[1].Beta, cost = 0;

        // How far the trial is from the path: as the linearised model predicts, unless feedback measures it.
        double dy = 0, di = 0, db = 0;
        for (var day = 1; day < path.Length; day++)
        {
            ref readonly var old = ref path[day];
            if (_free[day])
            {
                if (feedback)
                {
                    // I grows exponentially, so its log is far closer to linear in beta than I itself.
                    var was = path[day - 1].Day.Infected;
                    (dy, di) = (total - path[day - 1].Total, was > 0 && infected > 0 ? was * Math.Log(infected / was) : 0);
                }

                ref readonly var gain = ref _gains[day];
                var previous = beta;
                beta = old.Beta + length * gain.Step + gain.Y * dy + gain.I * di + gain.Beta * db;
                beta = beta > 0 ? beta : 0;
                db = beta - old.Beta;
                cost += day > 1 ? _problem.Penalty * (beta - previous) * (beta - previous) : 0;
            }

            var next = model.Linearise(total, infected, beta);
            var residual = carried * total + next.New - _problem.Targets[day];
            cost += _problem.Weights[day] * residual * residual;
            (total, infected) = (total + next.New, next.Infected);
            if (!(cost < limit && next.New >= 0 && infected >= 0 && total <= model.Population * (1 + 1e-12)))
            {
                return double.PositiveInfinity;
            }

            trial[day] = new(total, next, beta);
            if (!feedback)
            {
                ref readonly var d = ref old.Day;
                (dy, di) = (dy + d.NewY * dy + d.NewI * di + d.NewBeta * db, d.InfectedY * dy + d.InfectedI * di + d.InfectedBeta * db);
            }
        }

        return cost;
    }

    /// <summary>The end of a day: the total, the step that led there, and its beta.</summary>
    private readonly struct Point(double total, in SirDay.Linear day, double beta)
    {
        public readonly double Total = total;
        public readonly SirDay.Linear Day = day;
        public readonly double Beta = beta;
    }

    /// <summary>A free day's change of beta: the step, plus these multiples of the changes in Y, I and the day before's beta.</summary>
    private readonly record struct Gain(double Step, double Y, double I, double Beta);
}
