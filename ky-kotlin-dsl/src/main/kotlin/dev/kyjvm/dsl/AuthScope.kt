package dev.kyjvm.dsl

import dev.kyjvm.internal.bridge.Suspending
import dev.kyjvm.plugin.auth.Auth
import kotlin.time.Duration

/**
 * Sends this user name and password as Basic auth, in UTF-8. [Auth] says which origins get them.
 *
 * @throws IllegalArgumentException if the user name has a colon
 */
public fun OptionsScope.basicAuth(username: String, password: String, settings: AuthScope.() -> Unit = {}) {
    auth(Auth.basic(username, password), settings)
}

/**
 * Sends a bearer token. The [token] function is asked for each attempt, in the caller's context. If it gives null, no
 * header is sent. The [settings] can add a refresh for a rejected token.
 *
 * ```kotlin
 * api.extend { bearerAuth({ tokens.current() }) { refreshWith { tokens.renew() } } }
 * ```
 */
public fun OptionsScope.bearerAuth(token: suspend () -> String?, settings: AuthScope.() -> Unit) {
    auth(Auth.bearerAsync(Suspending.tokenSource(token)), settings)
}

/** Sends the bearer token that [token] gives for each attempt, without a refresh. Null sends no header. */
public fun OptionsScope.bearerAuth(token: suspend () -> String?) {
    bearerAuth(token) {}
}

/**
 * Uses any kind of [Auth], such as an API key or OAuth 2 client credentials, with these [settings].
 *
 * ```kotlin
 * api.extend {
 *     auth(Auth.clientCredentials("https://id.example.com/token", "app", "secret")) { tokenParam("scope", "read") }
 * }
 * ```
 */
public fun OptionsScope.auth(kind: Auth, settings: AuthScope.() -> Unit = {}) {
    use(AuthScope(kind).apply(settings).auth)
}

/** The settings of an [Auth] plugin. A property reads null until you set it, and cannot be set to null. */
@KyDsl
public class AuthScope internal constructor(internal var auth: Auth) {
    /** The statuses that mean a rejected token, and so start a refresh. The default is 401. */
    public var refreshOn: Set<Int>? by setting { auth = auth.refreshOn(*it.toIntArray()) }

    /**
     * Starts a refresh in the background this long before the token expires, by a JWT's `exp` or the token endpoint's
     * `expires_in`. The default is 30 s for client credentials, and no early refresh for other kinds.
     */
    public var refreshBeforeExpiry: Duration? by timeSetting { auth = auth.refreshBeforeExpiry(it) }

    /** The longest time that a refresh may take, 30 s by default. A caller's own timeout does not end a refresh. */
    public var refreshTimeout: Duration? by timeSetting { auth = auth.refreshTimeout(it) }

    /**
     * Gets a new token when the server rejects the old one. The request is then sent once more. If [newToken] gives
     * null, the rejection stands.
     *
     * Calls that used the same token share one refresh, which goes on even if they are cancelled. Calls that [newToken]
     * makes go without these credentials, so it can use the same client.
     */
    public fun refreshWith(newToken: suspend () -> String?) {
        auth = auth.refreshWithAsync(Suspending.tokenSource(newToken))
    }

    /** Starts a refresh before a request is sent if [isExpiring] holds for the token. [Auth.refreshWhen] has more. */
    public fun refreshWhen(isExpiring: (String) -> Boolean) {
        auth = auth.refreshWhen(isExpiring)
    }

    /** Tells the [callback] of each new token, so that you can store it. An exception from it is logged. */
    public fun onRefresh(callback: (String) -> Unit) {
        auth = auth.onRefresh(callback)
    }

    /** Sends the token in the header of this [name] instead of Authorization, after the [scheme] if there is one. */
    public fun tokenHeader(name: String, scheme: String? = null) {
        auth = auth.withTokenHeader(name, scheme)
    }

    /** Sends the credentials to these origins as well as the base URL's. Without a base URL, only these get them. */
    public fun origins(vararg origins: String) {
        auth = auth.withOrigins(*origins)
    }

    /** Sends requests over plain HTTP without the credentials. */
    public fun httpsOnly() {
        auth = auth.httpsOnly()
    }

    /**
     * Adds a parameter such as `scope` to the token request.
     *
     * @throws IllegalArgumentException unless the kind is [Auth.clientCredentials]
     */
    public fun tokenParam(name: String, value: String) {
        auth = auth.withTokenParam(name, value)
    }

    /**
     * Sends the client's id and secret as form fields of the token request, instead of as Basic auth.
     *
     * @throws IllegalArgumentException unless the kind is [Auth.clientCredentials]
     */
    public fun secretInBody() {
        auth = auth.withSecretInBody()
    }
}
