module acme.providers {
    requires dev.kyjvm;

    provides dev.kyjvm.spi.ContentCoding with
            acme.providers.Extensions.Zlib;
    provides dev.kyjvm.spi.EngineProvider with
            acme.providers.Extensions.Plain;
}
