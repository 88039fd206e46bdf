package dev.kyjvm.spring.users;

import dev.kyjvm.api.Get;
import dev.kyjvm.api.JsonBody;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.Post;
import dev.kyjvm.spring.KyApi;
import java.util.concurrent.CompletableFuture;

@KyApi("users")
public interface Users {
    record User(long id, String fullName) {}

    @Get("/users/{id}")
    User find(@PathParam("id") long id);

    @Post("/users")
    CompletableFuture<User> create(@JsonBody User user);
}
