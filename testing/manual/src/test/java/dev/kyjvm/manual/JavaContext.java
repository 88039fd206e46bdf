package dev.kyjvm.manual;

import dev.kyjvm.interop.Ky;
import java.nio.file.Path;
import java.util.List;

/** What the manual's Java blocks take as given. */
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

    Ky api;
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
