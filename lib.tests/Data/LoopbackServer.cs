using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EpiLib.Tests;

/// <summary>A web server on this machine that answers <c>/good</c> with the content, and other paths as servers go wrong.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _content;
    private int _requests;

    public LoopbackServer(byte[] content)
    {
        _content = content;
        _listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public int Requests => _requests;

    public Uri this[string path] => new($"http://{_listener.LocalEndpoint}/{path}");

    public void Dispose() => _listener.Dispose();

    private void Serve()
    {
        try
        {
            while (true)
            {
                using var client = _listener.AcceptTcpClient();
                Interlocked.Increment(ref _requests);
                Answer(client.GetStream());
            }
        }
        catch (Exception e) when (e is SocketException or IOException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private void Answer(NetworkStream stream)
    {
        var reader = new StreamReader(stream);
        var path = reader.ReadLine()?.Split(' ')[1];
        while (reader.ReadLine() is { Length: > 0 })
        {
        }

        stream.Write(Encoding.ASCII.GetBytes(Invariant($"HTTP/1.1 {(path == "/absent" ? 404 : 200)} X\r\nContent-Length: {_content.Length}\r\nConnection: close\r\n\r\n")));
        stream.Write(path switch { "/good" => _content, "/wrong" => new byte[_content.Length], _ => _content.AsSpan(0, 10) });
        if (path == "/stalls")
        {
            reader.ReadLine();
        }
    }
}
