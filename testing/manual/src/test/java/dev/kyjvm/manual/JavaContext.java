package dev.kyjvm.manual;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.interop.Ky;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/** What the Java blocks of the manual and the doc comments take as given. */
abstract class JavaContext {
    record User(int id, String name, int age) {}

    record NewUser(String name) {}

    record Refusal(String reason) {}

    record Repo(String name) {}

    record Order(int id) {}

    record Delta(String text) {}

    record Page(List<User> users, String next) {}

    interface Tokens {
        String current();

        String renew();
    }

    interface Bar {
        void show(double fraction);
    }

    interface Signer {
        String sign(String method, String target);
    }

    static final class Tenants {
        private static final ThreadLocal<String> CURRENT = new ThreadLocal<>();

        private Tenants() {}

        static String current() {
            return CURRENT.get();
        }

        static void set(String tenant) {
            CURRENT.set(tenant);
        }
    }

    Ky api;
    ObjectMapper objectMapper;
    JsonMapper jsonMapper;
    Signer signer;
    Tokens tokens;
    ThreadLocal<String> token;
    Bar bar;
    String url;
    String hex;
    String question;
    Path path;
    Path certificate;
    Path key;
}
