module acme.program {
    requires dev.kyjvm.interop;
}
