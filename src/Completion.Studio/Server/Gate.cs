using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Server;

/// <summary>Lets in only the page that was opened with the token: no other user of the machine, and no other site.</summary>
internal sealed class Gate
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public Task Guard(HttpContext http, RequestDelegate next)
    {
        IHeaderDictionary headers = http.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        return Objection(http) is { } objection
            ? Results.Text(objection, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(http)
            : next(http);
    }

    private string? Objection(HttpContext http)
    {
        HttpRequest request = http.Request;
        int port = http.Connection.LocalPort;

        // A site can point its own name at 127.0.0.1, but its requests still bear that name.
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? 80) != port)
        {
            return "The studio answers only at its own address.";
        }

        if (request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host}")
        {
            return "The studio answers only its own page.";
        }

        // Browsers share cookies between ports: hence the port in the name, and no trust in one that another page made them send.
        string cookie = $"completion-studio-{port}";
        if (IsToken(request.Query["token"]))
        {
            http.Response.Cookies.Append(cookie, Token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
            return null;
        }

        bool isFromOwnPage = (string?)request.Headers["Sec-Fetch-Site"] is null or "same-origin" or "none";
        return isFromOwnPage && IsToken(request.Cookies[cookie])
            ? null
            : "Open the whole address that `completion studio` printed, with its token.";
    }

    private bool IsToken(string? offered) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered ?? ""), Encoding.UTF8.GetBytes(Token));
}
