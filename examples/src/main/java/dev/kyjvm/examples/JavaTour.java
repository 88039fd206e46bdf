package dev.kyjvm.examples;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.json.TypeRef;
import java.util.List;
import java.util.concurrent.CompletableFuture;

final class JavaTour {
    record NewUser(String name) {}

    record User(int id, String name) {}

    record Token(String text) {}

    interface Users {
        @Get("users")
        CompletableFuture<List<User>> page(@SearchParam("page") int number);
    }

    private JavaTour() {}

    static void run(String baseUrl) {
        System.out.println("Java");
        Ky api = Ky.create(o -> o.baseUrl(baseUrl).header("X-Team", "core").retry(3));

        CompletableFuture<User> made =
                api.post("users", o -> o.json(new NewUser("Ada"))).json(User.class);
        List<User> page =
                api.get("users", o -> o.searchParam("page", 2)).blocking().json(new TypeRef<List<User>>() {});
        System.out.println("  typed: " + made.join() + " and " + page);

        System.out.println("  api:   " + api.api(Users.class).page(2).join());

        Ky watched = api.extend(o -> o.removeHeader("X-Team").beforeRetry((request, call) -> {
            System.out.println("  retry: attempt " + call.attempt() + " of " + request);
            return request;
        }));
        System.out.println("  then:  " + watched.get("flaky").blocking().text());

        System.out.print("  chat:  ");
        api.post("chat", o -> o.json("Hello").endMarker("[DONE]"))
                .events(Token.class)
                .forEach(event -> System.out.print(event.data().text()))
                .join();
        System.out.println();

        try {
            api.get("users/8", o -> o.searchParam("key", "secret")).blocking().send();
        } catch (HttpStatusException e) {
            System.out.println("  error: " + e.getMessage());
            e.problem().ifPresent(problem -> System.out.println("  title: " + problem.title()));
        }

        try {
            api.get("orders", o -> o.header("Authorization", "Bearer demo").retry(1))
                    .blocking()
                    .send();
        } catch (HttpStatusException e) {
            System.out.println("  error: " + e.getMessage());
            e.attemptHistory().forEach(attempt -> System.out.println("  tried: " + attempt));
        }
    }
}
