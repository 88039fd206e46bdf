package dev.kyjvm.internal.read.websocket;

/** The codes of RFC 6455, 7.4, and of IANA's registry. */
public final class CloseCodes {
    public static final int NORMAL = 1000;
    static final int GOING_AWAY = 1001;
    static final int PROTOCOL_ERROR = 1002;
    static final int NONE_GIVEN = 1005;
    static final int NO_CLOSE_FRAME = 1006;
    static final int NOT_UTF_8 = 1007;
    static final int TOO_LARGE = 1009;

    private static final int POLICY = 1008;
    private static final int SERVER_ERROR = 1011;
    private static final int BAD_GATEWAY = 1014;

    private CloseCodes() {}

    static boolean isNormal(int code) {
        return code == NORMAL || code == NONE_GIVEN;
    }

    /** Whether the server says that it is leaving, restarting, overloaded or broken, rather than that it objects. */
    static boolean isPassing(int code) {
        return code == GOING_AWAY || (code >= SERVER_ERROR && code <= BAD_GATEWAY);
    }

    static boolean isForUsers(int code) {
        return code == NORMAL || code == GOING_AWAY || code == POLICY || code == SERVER_ERROR || isPrivate(code);
    }

    static boolean isValidInAFrame(int code) {
        return (code >= NORMAL && code <= 1003) || (code >= NOT_UTF_8 && code <= BAD_GATEWAY) || isPrivate(code);
    }

    /** The code that answers the server's. */
    static int echoOf(int code) {
        return isForUsers(code) ? code : NORMAL;
    }

    private static boolean isPrivate(int code) {
        return code >= 3000 && code <= 4999;
    }
}
