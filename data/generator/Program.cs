using System.IO.Compression;
using System.Text;
using EpiKit.StandIns;

if (args is not [var folder])
{
    Console.Error.WriteLine("Give the folder to write to: dotnet run --project data/generator -- data/synthetic");
    return 2;
}

Directory.CreateDirectory(folder);
foreach (var (name, text) in StandInFiles.All())
{
    var path = Path.Combine(folder, $"{name}.csv.gz");
    using var packed = new GZipStream(File.Create(path), CompressionLevel.SmallestSize);
    packed.Write(Encoding.UTF8.GetBytes(text));
    Console.WriteLine(path);
}

return 0;
