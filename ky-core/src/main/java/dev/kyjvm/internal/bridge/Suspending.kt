package dev.kyjvm.internal.bridge

import dev.kyjvm.CallState
import dev.kyjvm.HookKind
import dev.kyjvm.Interceptor
import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.Phase
import dev.kyjvm.ProgressListener
import dev.kyjvm.RetryPolicy.Decision
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.InterceptorChain
import dev.kyjvm.internal.call.LateReader
import dev.kyjvm.internal.call.SuspendingAction
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.FlowSource
import dev.kyjvm.internal.coroutines.asFlow
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.options.Hook
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.options.ProgressSettings
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import dev.kyjvm.spi.CacheIdentity
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.Flow
import java.util.concurrent.CompletionStage
import java.util.function.Function
import java.util.function.Supplier

/** Is given the request, its chain, and the suspending form of that chain's proceed. */
public typealias SuspendingInterceptor = suspend (Request, Interceptor.Chain, suspend (Request) -> Response) -> Response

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
                hook(if (input is Hook.CallOutcome) input.failure else input, call as CallState)
            }
        Layers.of(options).addHook(kind, name, action)
    }

    public fun addInterceptor(
        options: Options.Builder,
        kind: HookKind,
        name: String?,
        identity: CacheIdentity?,
        interceptor: SuspendingInterceptor,
    ) {
        Layers.of(options).add(Hook.interceptor(kind, name, identity, actionOf(interceptor)))
    }

    public fun addStage(
        options: Options.Builder,
        phase: Phase,
        name: String?,
        identity: CacheIdentity?,
        stage: SuspendingInterceptor,
    ) {
        Layers.of(options).add(Hook.stage(phase, name, identity, actionOf(stage)))
    }

    /** The hook is given the items that are of that type. */
    public fun addItemHook(
        options: Options.Builder,
        kind: HookKind,
        name: String?,
        type: Class<*>,
        hook: suspend (Any, CallState) -> Any?,
    ) {
        val action = SuspendingAction { item, call -> hook(item, call as CallState) }
        Layers.of(options).addHook(kind, name, type, action)
    }

    /** Listens to both directions, beside any listener that the options hold. */
    public fun watch(options: Options.Builder, listener: ProgressListener) {
        Layers.of(options).edit { it.append(ProgressSettings.WATCHERS, listener) }
    }

    /** A suspend lambda in the guise that Auth's async methods take. The pipeline calls it as what it is. */
    public fun tokenSource(token: suspend () -> String?): Supplier<CompletionStage<String?>> =
        object : Supplier<CompletionStage<String?>>, SuspendingAction {
            override suspend fun run(input: Any, scope: Any): Any? = token()

            override fun get(): CompletionStage<String?> = CallFuture.start(CoroutineScope(javaThreads), block = token)
        }

    /** Like [tokenSource], for the retry policy's shouldRetryAsync. */
    public fun retryDecider(
        decide: suspend (KyException) -> Decision,
    ): Function<KyException, CompletionStage<Decision>> =
        object : Function<KyException, CompletionStage<Decision>>, SuspendingAction {
            override suspend fun run(input: Any, scope: Any): Any = decide(input as KyException)

            override fun apply(error: KyException): CompletionStage<Decision> =
                CallFuture.start(CoroutineScope(javaThreads)) { decide(error) }
        }

    public fun sourceOf(chunks: Flow<ByteArray>): ByteSource = FlowSource(chunks)

    public fun chunksOf(source: ByteSource): Flow<ByteArray> = source.asFlow()

    public suspend fun <T> readJson(response: Response, type: TypeRef<T>, moduleCodec: JsonCodec): T {
        val reader = ResponseMetadata.of(response).reader()

        if (reader is LateReader) return reader.readSuspending(response, type, moduleCodec)
        @Suppress("UNCHECKED_CAST")
        return reader.read(response, type) as T
    }

    private fun actionOf(interceptor: SuspendingInterceptor) = SuspendingAction { request, chain ->
        interceptor(request as Request, chain as InterceptorChain, chain::proceedSuspending)
    }
}
