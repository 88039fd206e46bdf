package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.Suspending
import dev.kyjvm.plugin.auth.Auth
import kotlin.time.Duration

public fun OptionsScope.basicAuth(username: String, password: String, settings: AuthScope.() -> Unit = {}) {
    auth(Auth.basic(username, password), settings)
}

/** Sends the token that the lambda gives, which runs in the caller's context. Null sends no header. */
public fun OptionsScope.bearerAuth(token: suspend () -> String?, settings: AuthScope.() -> Unit) {
    auth(Auth.bearerAsync(Suspending.tokenSource(token)), settings)
}

public fun OptionsScope.bearerAuth(token: suspend () -> String?) {
    bearerAuth(token) {}
}

/** For any other kind, as in `auth(Auth.clientCredentials(url, id, secret)) { tokenParam("scope", "read") }`. */
public fun OptionsScope.auth(kind: Auth, settings: AuthScope.() -> Unit = {}) {
    use(AuthScope(kind).apply(settings).auth)
}

/** [Auth] describes each setting. */
@KyDsl
public class AuthScope internal constructor(internal var auth: Auth) {
    public var refreshOn: Set<Int>? by setting { auth = auth.refreshOn(*it.toIntArray()) }
    public var refreshBeforeExpiry: Duration? by timeSetting { auth = auth.refreshBeforeExpiry(it) }
    public var refreshTimeout: Duration? by timeSetting { auth = auth.refreshTimeout(it) }

    /** It belongs to the client: it goes on when its caller is cancelled. */
    public fun refreshWith(newToken: suspend () -> String?) {
        auth = auth.refreshWithAsync(Suspending.tokenSource(newToken))
    }

    public fun refreshWhen(isExpiring: (String) -> Boolean) {
        auth = auth.refreshWhen(isExpiring)
    }

    public fun onRefresh(callback: (String) -> Unit) {
        auth = auth.onRefresh(callback)
    }

    public fun tokenHeader(name: String, scheme: String? = null) {
        auth = auth.withTokenHeader(name, scheme)
    }

    public fun origins(vararg origins: String) {
        auth = auth.withOrigins(*origins)
    }

    public fun httpsOnly() {
        auth = auth.httpsOnly()
    }

    public fun tokenParam(name: String, value: String) {
        auth = auth.withTokenParam(name, value)
    }

    public fun secretInBody() {
        auth = auth.withSecretInBody()
    }
}
