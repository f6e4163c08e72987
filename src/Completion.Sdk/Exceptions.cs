namespace Completion.Sdk;

/// <summary>A failure that users can act on. They see the message alone, so it names the cause and the cure. Exit code 1.</summary>
/// <param name="message">The cause and the cure.</param>
/// <param name="cause">The underlying error, shown with <c>--verbose</c>.</param>
public class CompletionException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A failure caused by a pipeline, an argument or an input file. Exit code 2.</summary>
/// <param name="message">The file, the cause and the cure.</param>
/// <param name="cause">The underlying error, shown with <c>--verbose</c>.</param>
public class BadInputException(string message, Exception? cause = null) : CompletionException(message, cause);
