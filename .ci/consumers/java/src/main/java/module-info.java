module consumer {
    requires dev.kyjvm.interop;
    requires jdk.httpserver;

    opens consumer to
            com.fasterxml.jackson.databind,
            dev.kyjvm;
}
