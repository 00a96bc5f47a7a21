namespace EpiLib;

/// <summary>Profile-likelihood intervals: how far one unknown can move, with the others refitted, before the fit is clearly worse.</summary>
internal static class Profiler
{
    // The signed root of twice the loss in log-likelihood is about standard normal, and about linear in the unknown.
    private const double Z95 = 1.959964;

    /// <summary>The place at which the 95% interval ends, going down (-1) or up (+1); null if a bound comes first.</summary>
    public static double? Limit(Likelihood likelihood, Summit best, int unknown, int direction)
    {
        var room = direction > 0 ? 1 - best.Places[unknown] : best.Places[unknown];
        var (inside, insideAt, insideZ, outsideAt, outsideZ) = (best.Places, 0.0, 0.0, double.NaN, 0.0);

        // The first step is the width that the unknown would have if the others were known, which is never too long.
        var distance = 1 / Math.Sqrt(best.Local.Curvature[unknown, unknown] + 400);
        var drift = new double[inside.Length];
        for (var round = 0; round < 80 && room > 0; round++)
        {
            distance = Math.Min(distance, room);
            Summit? From(double carry) => Climber.Climb(
                likelihood.Expand,
                [.. inside.Select((place, i) => Math.Clamp(i == unknown ? best.Places[i] + direction * distance : place + carry * drift[i] * (distance - insideAt), 0, 1))],
                unknown);
            var summit = From(1) ?? From(0);
            var z = summit is null ? double.PositiveInfinity : Math.Sqrt(2 * Math.Max(0, best.Local.Value - summit.Local.Value));
            if (Math.Abs(z - Z95) < 2e-3 || outsideAt - insideAt < 1e-4 * distance)
            {
                break;
            }

            if (z > Z95)
            {
                (outsideAt, outsideZ) = (distance, z);
            }
            else if (distance == room)
            {
                return null;
            }
            else
            {
                drift = [.. summit!.Places.Zip(inside, (to, from) => (to - from) / (distance - insideAt))];
                (inside, insideAt, insideZ) = (summit.Places, distance, z);
            }

            distance = double.IsNaN(outsideAt)
                ? insideAt * Math.Clamp(Z95 / (insideZ + 1e-9), 1.02, 3)
                : insideAt + (outsideAt - insideAt) * Math.Clamp((Z95 - insideZ) / (outsideZ - insideZ), 0.1, 0.9);
        }

        return room > 0 ? best.Places[unknown] + direction * distance : null;
    }
}
