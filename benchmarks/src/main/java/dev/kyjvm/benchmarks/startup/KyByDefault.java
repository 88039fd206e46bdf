package dev.kyjvm.benchmarks.startup;

import dev.kyjvm.interop.Ky;

/** One call on the default engine. */
public final class KyByDefault {
    private KyByDefault() {}

    public static void main(String[] args) {
        Ky api = Ky.create(o -> o.baseUrl(args[0]));
        System.out.println(api.get("order").blocking().json(PlainOrder.class).customer);
        System.exit(0);
    }
}
