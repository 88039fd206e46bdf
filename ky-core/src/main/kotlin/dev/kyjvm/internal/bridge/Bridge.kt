package dev.kyjvm.internal.bridge

import dev.kyjvm.CallState
import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.pipeline.CallFuture
import dev.kyjvm.internal.pipeline.CallSpec
import dev.kyjvm.internal.pipeline.InterceptorChain
import dev.kyjvm.internal.pipeline.Origin
import dev.kyjvm.internal.pipeline.Reading
import dev.kyjvm.internal.pipeline.RunningCall
import dev.kyjvm.internal.pipeline.SuspendingAction
import dev.kyjvm.internal.pipeline.blocking
import dev.kyjvm.internal.pipeline.javaThreads
import dev.kyjvm.internal.pipeline.presentLate
import dev.kyjvm.internal.pipeline.runCall
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.SupervisorJob
import java.util.concurrent.CompletableFuture

/** A call that is ready to run, any number of times and in any calling style. */
public class PreparedCall<T> internal constructor(private val spec: CallSpec, private val reading: Reading<T>) {
    public suspend fun await(): T = runCall(spec, reading)

    public fun start(): CompletableFuture<T> = CallFuture.start(javaCalls) { await() }

    public fun block(): T = blocking { await() }

    private companion object {
        val javaCalls = CoroutineScope(SupervisorJob() + javaThreads)
    }
}

/** A call that has yet to say what it reads. The input is a String, a Url or a Request. */
public class CallDraft(client: KyClient, method: String, input: Any, options: Options, moduleCodec: JsonCodec) {
    private val spec = CallSpec(client, method, input, options, moduleCodec)

    public fun response(): PreparedCall<Response> = PreparedCall(spec, Reading.RESPONSE)

    public fun text(): PreparedCall<String> = PreparedCall(spec, Reading.TEXT)

    public fun bytes(): PreparedCall<ByteArray> = PreparedCall(spec, Reading.BYTES)

    public fun <T> json(type: TypeRef<T>): PreparedCall<T> = PreparedCall(spec, Reading.json(type))
}

/** What the Kotlin DSL needs beyond calls. */
public object Suspending {
    /** The hook is given its input and the call; an onFinally hook's input is the failure or null. */
    public fun addHook(
        options: Options.Builder,
        kind: HookKind,
        name: String?,
        hook: suspend (Any?, CallState) -> Any?,
    ) {
        val action =
            SuspendingAction { input, call ->
                hook(if (input is Hook.Ending) input.failure else input, call as CallState)
            }
        Layers.of(options).addHook(kind, name, action)
    }

    public fun addInterceptor(
        options: Options.Builder,
        kind: HookKind,
        name: String?,
        interceptor: suspend (Request, CallState, suspend (Request) -> Response) -> Response,
    ) {
        val action = SuspendingAction { request, chain ->
            interceptor(request as Request, (chain as InterceptorChain).call(), chain.next)
        }
        Layers.of(options).addHook(kind, name, action)
    }

    public suspend fun <T> readJson(response: Response, type: TypeRef<T>, moduleCodec: JsonCodec): T {
        val call = Origin.of(response).reader() as RunningCall
        try {
            return call.readJson(response, type, moduleCodec)
        } catch (error: DecodeException) {
            throw call.presentLate(error)
        }
    }
}
