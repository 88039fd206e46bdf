module consumer {
    requires dev.kyjvm.dsl;
    requires jdk.httpserver;

    opens consumer to
            kotlinx.serialization.core;
}
