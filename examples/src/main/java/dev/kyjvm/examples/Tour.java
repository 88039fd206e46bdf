package dev.kyjvm.examples;

import java.io.IOException;

/** Starts a local server, and calls it from Java and from Kotlin. */
public final class Tour {
    private Tour() {}

    public static void main(String[] args) throws IOException {
        try (DemoServer server = new DemoServer()) {
            JavaTour.run(server.baseUrl());
            KotlinTour.run(server.baseUrl());
        }
    }
}
