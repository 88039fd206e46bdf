module consumer {
    requires dev.kyjvm.interop;
    requires jdk.httpserver;
}
