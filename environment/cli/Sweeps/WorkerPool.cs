using System.Collections.Concurrent;

namespace EpiKit.Cli;

/// <summary>Shares runs among worker processes, and saves each as it ends. A local sweep is one pool; so is each Slurm task.</summary>
internal sealed class WorkerPool(Sweep sweep, Progress progress)
{
    public async Task RunAsync(int[] runs, int jobs, CancellationToken stop)
    {
        var queue = new ConcurrentQueue<int>(runs);
        var workers = Math.Clamp(runs.Length, 1, jobs);

        // With one processor, .NET is ten times slower to optimise hot code.
        var threads = Math.Max(2, Environment.ProcessorCount / workers);
        try
        {
            await Parallel.ForAsync(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = stop }, async (_, halt) =>
            {
                while (!queue.IsEmpty)
                {
                    using var worker = new WorkerProcess(sweep.Folder, sweep.Plan, threads);
                    await DrainAsync(worker, queue, halt);
                }
            });
        }
        finally
        {
            progress.End();
        }
    }

    /// <summary>Gives a worker runs for as long as it is fit for them, and at least one.</summary>
    private async Task DrainAsync(WorkerProcess worker, ConcurrentQueue<int> queue, CancellationToken stop)
    {
        while (queue.TryDequeue(out var run))
        {
            var reply = await worker.RunAsync(run, stop);
            if (reply.Record is { } record)
            {
                sweep.Save(run, record, reply.Files);
            }

            if (reply.Fatal is not null)
            {
                throw new InvalidDataException(reply.Fatal);
            }

            progress.Ended(sweep.Plan.Describe(run), reply.Record?.Error);
            if (reply.Obstacle is not null && !queue.IsEmpty)
            {
                progress.Note($"Runs are compiled afresh, which takes seconds each, because {reply.Obstacle}.");
            }

            if (reply.Obstacle is not null || worker.HasEnded)
            {
                return;
            }
        }
    }
}
