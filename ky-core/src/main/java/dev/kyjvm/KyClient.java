package dev.kyjvm;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.call.ClientState;

/**
 * An immutable, thread-safe client. Java calls it through {@code Ky.of(client)}, Kotlin through the DSL's verbs.
 *
 * <pre>{@code
 * try (KyClient client = KyClient.create(Options.builder().baseUrl("https://api.example.com/").build())) {
 *     User user = Ky.of(client).get("users/7").blocking().json(User.class);
 * }
 * }</pre>
 */
public class KyClient implements AutoCloseable {
    static {
        Backdoor.install(KyClient.class, client -> client.state);
    }

    private final ClientState state;

    private KyClient(ClientState state) {
        this.state = state;
    }

    /** Another face of the same client, which is all that a subclass can be. */
    protected KyClient(KyClient same) {
        this(same.state);
    }

    /** A client with the default options. It makes its engine at the first call. */
    public static KyClient create() {
        return create(Options.builder().build());
    }

    /**
     * A client whose calls start from these options. It shares nothing with other clients but what the options hold.
     */
    public static KyClient create(Options options) {
        return new KyClient(new ClientState(options, null));
    }

    /** A client with these options laid over this one's. It shares this one's engine and plugin state. */
    public final KyClient extend(Options options) {
        return new KyClient(new ClientState(options().with(options), state));
    }

    /** The options that each call starts from, inherited ones included. */
    public final Options options() {
        return state.options;
    }

    /** Refuses further calls, also of its children, and closes the engine if this client made it. */
    @Override
    public final void close() {
        state.close();
    }
}
