package dev.kyjvm.internal.read.websocket;

import java.io.IOException;

/** The server has sent what RFC 6455 forbids. */
final class BrokenMessage extends IOException {
    private static final long serialVersionUID = 1L;

    /** What the server is told. */
    final int closeCode;

    BrokenMessage(int closeCode, String message) {
        super(message);
        this.closeCode = closeCode;
    }
}
