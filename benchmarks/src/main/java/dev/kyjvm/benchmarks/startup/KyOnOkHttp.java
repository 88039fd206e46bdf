package dev.kyjvm.benchmarks.startup;

import dev.kyjvm.engine.OkHttpEngine;
import dev.kyjvm.interop.Ky;

/** One call on OkHttp. */
public final class KyOnOkHttp {
    private KyOnOkHttp() {}

    public static void main(String[] args) {
        Ky api = Ky.create(o -> o.baseUrl(args[0]).engine(OkHttpEngine.create()));
        System.out.println(api.get("order").blocking().json(PlainOrder.class).customer);
        System.exit(0);
    }
}
