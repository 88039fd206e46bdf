package dev.kyjvm.dsl

import dev.kyjvm.CallEvent
import dev.kyjvm.CallState
import dev.kyjvm.Checksum
import dev.kyjvm.ChecksumException
import dev.kyjvm.CircuitOpenException
import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.KyResult
import dev.kyjvm.Problem
import dev.kyjvm.Progress
import dev.kyjvm.RateLimitedException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.ServerEvent
import dev.kyjvm.ValidationException
import dev.kyjvm.http.Body
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Headers
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.json.Validation
import dev.kyjvm.json.Violation
import kotlin.time.Duration
import kotlin.time.toKotlinDuration

/** The HTTP status, such as 200. */
public val Response.status: Int get() = status()

/** The reason phrase, such as `Not Found`. It is empty if the server or the engine gave none. */
public val Response.statusText: String get() = statusText()

/** Whether the status is from 200 to 299. */
public val Response.ok: Boolean get() = ok()

/** The headers as the server sent them, so Content-Length describes the body before decompression. */
public val Response.headers: Headers get() = headers()

/** The URL that answered, after any redirects. */
public val Response.url: Url get() = url()

/** Whether at least one redirect was followed to get this response. */
public val Response.redirected: Boolean get() = redirected()

/** The request that this response answers, after any redirects. */
public val Response.request: Request get() = request()

/** Whether this is an error reply whose body stalled, broke, or went past the 10 MiB that an error keeps. */
public val Response.truncated: Boolean get() = truncated()

/** The HTTP method. A standard one is in upper case, and any other is as it was given. */
public val Request.method: String get() = method()

/** The absolute URL. Its `toString()` shows secrets, so log `redacted()` instead. */
public val Request.url: Url get() = url()

/** The request's headers. If they have no Content-Type, the body's own is sent. */
public val Request.headers: Headers get() = headers()

/** What the request sends, or null if it has no body. */
public val Request.body: Body? get() = body()

/** Either `http` or `https`. */
public val Url.scheme: String get() = scheme()

/** The host in lower-case ASCII. An IPv6 address is in brackets. */
public val Url.host: String get() = host()

/** The port to connect to: the one in the URL, or else the scheme's default. */
public val Url.port: Int get() = port()

/** The percent-encoded path, which starts with a slash. */
public val Url.path: String get() = path()

/** The percent-encoded text after the `?`, or null if there is no `?`. */
public val Url.query: String? get() = query()

/** The percent-encoded text after the `#`, or null if there is no `#`. */
public val Url.fragment: String? get() = fragment()

/** The path and any query, as they go in the request line. */
public val Url.target: String get() = target()

/** The scheme, the host and any port but the default, as in `https://example.com:8443`. */
public val Url.origin: String get() = origin()

/** The request of the call that failed. */
public val KyException.request: Request get() = request()

/** How many attempts the call had made when it failed, the first one included. */
public val KyException.attempts: Int get() = attempts()

/** The values that [OptionsScope.context] attached to the call. */
public val KyException.context: Map<String, Any> get() = context()

/** The status that the server answered with, which is outside 200-299. */
public val HttpStatusException.status: Int get() = status()

/** The error response, with up to 10 MiB of its body. */
public val HttpStatusException.response: Response get() = response()

/** The status of the response whose body could not be read. */
public val DecodeException.status: Int get() = status()

/** The response whose body could not be read. */
public val DecodeException.response: Response get() = response()

/** The response's Content-Type, or null if it has none. */
public val DecodeException.contentType: String? get() = contentType()

/** The first 200 characters of the body, which may hold a secret. Empty for a streamed or still compressed body. */
public val DecodeException.bodyStart: String get() = bodyStart()

/** The event or line with which the server reported the error, with its data as text. */
public val ErrorEventException.event: ServerEvent<String> get() = event()

/** The limit that was exceeded, in bytes. */
public val ResponseSizeException.limit: Long get() = limit()

/** The URI that identifies the kind of problem, or `about:blank` if the body names none. */
public val Problem.type: String get() = type()

/** A short summary of this kind of problem, or null if there is none. */
public val Problem.title: String? get() = title()

/** The status that the body states, or null if it states none. It can differ from the response's status. */
public val Problem.status: Int? get() = status()

/** The server's explanation of this occurrence, or null if there is none. */
public val Problem.detail: String? get() = detail()

/** The URI that identifies this occurrence, or null if there is none. */
public val Problem.instance: String? get() = instance()

/** Every member of the body, including the server's own extensions. */
public val Problem.members: Map<String, Any?> get() = members()

/** The problem details (RFC 9457), or null unless the body is a readable `application/problem+json` object. */
public val HttpStatusException.problem: Problem? get() = problem().orElse(null)

/** How long the server asked to wait before another attempt, or null if it did not say. */
public val HttpStatusException.retryAfter: Duration? get() = retryAfter().orElse(null)?.toKotlinDuration()

/** Whether the body goes to a stream or a file, and so cannot be read from this response. */
public val Response.streamed: Boolean get() = streamed()

/** Whether this is about the request's body or the response's. */
public val Progress.direction: Progress.Direction get() = direction()

/** Counts from 1 for each direction. A retry or a redirect that moves the body again starts the next one. */
public val Progress.transmission: Int get() = transmission()

/** The bytes so far, counted before decompression. A resumed download starts at its offset. */
public val Progress.transferredBytes: Long get() = transferredBytes()

/** The length that was announced for the body, or null if it is unknown. */
public val Progress.totalBytes: Long? get() = totalBytes().takeIf { it.isPresent }?.asLong

/** The share that is done, from 0 to 1. It is 1 only at the end. If the total is unknown, it is 0 until then. */
public val Progress.fraction: Double get() = fraction()

/** The value of the event's `event` field, or `message` if it has none. */
public val ServerEvent<*>.type: String get() = type()

/** The last id that the stream has set, in this event or an earlier one. It is empty if there is none. */
public val ServerEvent<*>.id: String get() = id()

/** The event's `data` lines, joined by line feeds. In a typed stream, it is the value read from that text. */
public val <T> ServerEvent<T>.data: T get() = data()

/** All fields and files, in order. A name may repeat. */
public val FormData.parts: List<FormData.Part> get() = parts()

/** The name of the form's field, which is not the file name. */
public val FormData.Part.name: String get() = name()

/** The file name, or null for a field. In a reply the server chooses it, so check it before you use it in a path. */
public val FormData.Part.fileName: String? get() = fileName()

/** The part's own Content-Type, or null if it has none, as with a plain field. */
public val FormData.Part.contentType: String? get() = contentType()

/** The content as a body. To read a part of a reply, use its `text()` or `bytes()`. */
public val FormData.Part.body: Body get() = body()

/** The digest that the `checksum` option asked for. */
public val ChecksumException.expected: Checksum get() = expected()

/** The digest of the body that arrived, in the same algorithm. */
public val ChecksumException.actual: Checksum get() = actual()

/** What the cache did for this response. It is [CacheStatus.NONE] if no cache was used. */
public val Response.cacheStatus: CacheStatus get() = cacheStatus()

/** The least time until the breaker lets a request probe the server. */
public val CircuitOpenException.retryAfter: Duration get() = retryAfter().toKotlinDuration()

/** The time until the next token, or null if the call was refused for another reason than a missing token. */
public val RateLimitedException.retryAfter: Duration? get() = retryAfter().orElse(null)?.toKotlinDuration()

/** The call that this event belongs to, with its request, options and attributes. */
public val CallEvent.call: CallState get() = call()

/** The time since the call started. */
public val CallEvent.elapsed: Duration get() = elapsed().toKotlinDuration()

/** The request of this attempt. A JSON body has already been written to bytes. */
public val CallEvent.Attempt.request: Request get() = request()

/** How long this attempt took. The wait before a retry is not included. */
public val CallEvent.Attempt.duration: Duration get() = duration().toKotlinDuration()

/** The response, whatever its status, or null if the attempt got none. */
public val CallEvent.Attempt.response: Response? get() = response()

/** Why the attempt got no response. It is null if there is a response, even one with an error status. */
public val CallEvent.Attempt.error: KyException? get() = error()

/** The failure that leads to this retry. */
public val CallEvent.Retry.error: KyException get() = error()

/** How long the call will wait before its next attempt. */
public val CallEvent.Retry.delay: Duration get() = delay().toKotlinDuration()

/** The places that do not fit the type: at least one, and at most 100. */
public val CallEvent.Violations.violations: List<Violation> get() = violations()

/** The response that holds the JSON. For a stream, its body is the one item that does not fit. */
public val CallEvent.Violations.response: Response get() = response()

/** The final response. It can have an error status where `throwHttpErrors` allows that. */
public val CallEvent.Success.response: Response get() = response()

/** The exception as it was before the `beforeError` hooks ran. */
public val CallEvent.Failure.error: Throwable get() = error()

/** Whether the call had already succeeded, and a later read such as `response.json()` failed. */
public val CallEvent.Failure.afterSuccess: Boolean get() = afterSuccess()

/** Which part of the call is not valid. Unless it is the response, nothing was sent. */
public val ValidationException.part: ValidationException.Part get() = part()

/** The places that are not valid, at most 100. */
public val ValidationException.violations: List<Violation> get() = violations()

/** The response that is not valid, or null if the request was refused before it was sent. */
public val ValidationException.response: Response? get() = response()

/** Where the violation is, such as `$.items[2].age`. The whole document is `$`. */
public val Violation.path: String get() = path()

/** What should have been there, in words that follow "expected", such as `at least 18`. */
public val Violation.expected: String get() = expected()

/** What was found, or null if it was null or missing. It may be a secret, so messages leave it out. */
public val Violation.value: Any? get() = value()

/** Whether the value broke no rule, so that there are no violations. */
public val Validation.valid: Boolean get() = valid()

/** The rules that the value broke, at most 100. */
public val Validation.violations: List<Violation> get() = violations()

/** The body as a [T]. It is null only if that type is nullable. */
public val <T> KyResult.Success<T, *>.value: T get() = value()

/** The response that the value was read from, with its status and headers. */
public val KyResult.Success<*, *>.response: Response get() = response()

/** The body as an [E], or null if it does not fit that type, as with a proxy's error page. */
public val <E : Any> KyResult.HttpError<*, E>.body: E? get() = body()

/** The HTTP status, which is 300 or more. */
public val KyResult.HttpError<*, *>.status: Int get() = status()

/** The whole response. Its `text()` shows a body that did not fit. */
public val KyResult.HttpError<*, *>.response: Response get() = response()

/** The failure as an exception, to throw or to ask for `retryAfter` and `problem`. */
public val KyResult.HttpError<*, *>.error: HttpStatusException get() = error()

/** What went wrong. Its class, such as [NetworkException][dev.kyjvm.NetworkException], tells the kind of failure. */
public val KyResult.Failure<*, *>.error: KyException get() = error()
