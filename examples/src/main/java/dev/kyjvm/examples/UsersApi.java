package dev.kyjvm.examples;

import dev.kyjvm.KyResult;
import dev.kyjvm.interop.Items;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.plugin.resilience.IdempotencyKey;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A typed client of one service: its callers see records and results, and no HTTP. */
final class UsersApi {
    record User(int id, String name) {}

    record NewUser(String name) {}

    record Refusal(String title) {}

    private static final Validator HAS_A_NAME = Validator.of(
            NewUser.class,
            user -> user.name().isBlank() ? List.of(Violation.of("$.name", "a name", user.name())) : List.of());

    private final Ky api;

    UsersApi(Ky root, Supplier<String> token) {
        api = root.extend(o -> o.use(Auth.bearer(token)).use(IdempotencyKey.create()));
    }

    Optional<User> find(int id) {
        KyResult<User, Refusal> result =
                api.get("users/:id", o -> o.pathParam("id", id)).blocking().result(User.class, Refusal.class);
        if (result instanceof KyResult.Success<User, Refusal> found) {
            return Optional.of(found.value());
        }
        if (result instanceof KyResult.HttpError<User, Refusal> error) {
            if (error.status() == 404) {
                return Optional.empty();
            }
            throw error.error();
        }
        throw ((KyResult.Failure<User, Refusal>) result).error();
    }

    CompletableFuture<User> create(String name) {
        return api.post("users", o -> o.json(new NewUser(name)).bodyValidator(HAS_A_NAME))
                .json(User.class);
    }

    Items<User> all() {
        return api.get("users").paginate(User.class);
    }
}
