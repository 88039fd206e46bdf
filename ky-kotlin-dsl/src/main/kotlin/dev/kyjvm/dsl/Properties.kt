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

public val Response.status: Int get() = status()
public val Response.statusText: String get() = statusText()
public val Response.ok: Boolean get() = ok()
public val Response.headers: Headers get() = headers()
public val Response.url: Url get() = url()
public val Response.redirected: Boolean get() = redirected()
public val Response.request: Request get() = request()
public val Response.truncated: Boolean get() = truncated()

public val Request.method: String get() = method()
public val Request.url: Url get() = url()
public val Request.headers: Headers get() = headers()
public val Request.body: Body? get() = body()

public val Url.scheme: String get() = scheme()
public val Url.host: String get() = host()
public val Url.port: Int get() = port()
public val Url.path: String get() = path()
public val Url.query: String? get() = query()
public val Url.fragment: String? get() = fragment()
public val Url.target: String get() = target()
public val Url.origin: String get() = origin()

public val KyException.request: Request get() = request()
public val KyException.attempts: Int get() = attempts()
public val KyException.context: Map<String, Any> get() = context()

public val HttpStatusException.status: Int get() = status()
public val HttpStatusException.response: Response get() = response()

public val DecodeException.status: Int get() = status()
public val DecodeException.response: Response get() = response()
public val DecodeException.contentType: String? get() = contentType()

public val DecodeException.bodyStart: String get() = bodyStart()

public val ErrorEventException.event: ServerEvent<String> get() = event()
public val ResponseSizeException.limit: Long get() = limit()

public val Problem.type: String get() = type()
public val Problem.title: String? get() = title()
public val Problem.status: Int? get() = status()
public val Problem.detail: String? get() = detail()
public val Problem.instance: String? get() = instance()
public val Problem.members: Map<String, Any?> get() = members()

public val HttpStatusException.problem: Problem? get() = problem().orElse(null)
public val HttpStatusException.retryAfter: Duration? get() = retryAfter().orElse(null)?.toKotlinDuration()

public val Response.streamed: Boolean get() = streamed()

public val Progress.direction: Progress.Direction get() = direction()
public val Progress.transmission: Int get() = transmission()
public val Progress.transferredBytes: Long get() = transferredBytes()
public val Progress.totalBytes: Long? get() = totalBytes().takeIf { it.isPresent }?.asLong
public val Progress.fraction: Double get() = fraction()

public val ServerEvent<*>.type: String get() = type()
public val ServerEvent<*>.id: String get() = id()
public val <T> ServerEvent<T>.data: T get() = data()

public val FormData.parts: List<FormData.Part> get() = parts()
public val FormData.Part.name: String get() = name()
public val FormData.Part.fileName: String? get() = fileName()
public val FormData.Part.contentType: String? get() = contentType()
public val FormData.Part.body: Body get() = body()

public val ChecksumException.expected: Checksum get() = expected()
public val ChecksumException.actual: Checksum get() = actual()

public val Response.cacheStatus: CacheStatus get() = cacheStatus()
public val CircuitOpenException.retryAfter: Duration get() = retryAfter().toKotlinDuration()
public val RateLimitedException.retryAfter: Duration? get() = retryAfter().orElse(null)?.toKotlinDuration()

public val CallEvent.call: CallState get() = call()
public val CallEvent.elapsed: Duration get() = elapsed().toKotlinDuration()
public val CallEvent.Attempt.request: Request get() = request()
public val CallEvent.Attempt.duration: Duration get() = duration().toKotlinDuration()
public val CallEvent.Attempt.response: Response? get() = response()
public val CallEvent.Attempt.error: KyException? get() = error()
public val CallEvent.Retry.error: KyException get() = error()
public val CallEvent.Retry.delay: Duration get() = delay().toKotlinDuration()
public val CallEvent.Violations.violations: List<Violation> get() = violations()
public val CallEvent.Violations.response: Response get() = response()
public val CallEvent.Success.response: Response get() = response()
public val CallEvent.Failure.error: Throwable get() = error()

public val CallEvent.Failure.afterSuccess: Boolean get() = afterSuccess()
public val ValidationException.part: ValidationException.Part get() = part()
public val ValidationException.violations: List<Violation> get() = violations()
public val ValidationException.response: Response? get() = response()
public val Violation.path: String get() = path()
public val Violation.expected: String get() = expected()
public val Violation.value: Any? get() = value()
public val Validation.valid: Boolean get() = valid()
public val Validation.violations: List<Violation> get() = violations()

public val <T> KyResult.Success<T, *>.value: T get() = value()
public val KyResult.Success<*, *>.response: Response get() = response()
public val <E : Any> KyResult.HttpError<*, E>.body: E? get() = body()
public val KyResult.HttpError<*, *>.status: Int get() = status()
public val KyResult.HttpError<*, *>.response: Response get() = response()
public val KyResult.HttpError<*, *>.error: HttpStatusException get() = error()
public val KyResult.Failure<*, *>.error: KyException get() = error()
