package dev.kyjvm.spring.internal.context;

import dev.kyjvm.ContextCarrier;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Carries the attributes of the incoming servlet request, for as long as that request lasts. */
public final class RequestCarrier implements ContextCarrier {
    /** A server may reuse a request object for another user. It clears the attributes then, and this one with them. */
    private static final String MARK = RequestCarrier.class.getName();

    @Override
    public Snapshot capture() {
        RequestAttributes attributes = RequestContextHolder.getRequestAttributes();
        if (!(attributes instanceof ServletRequestAttributes servlet)) {
            return attributes == null ? NoRequest.INSTANCE : new OtherRequest(attributes);
        }
        try {
            HttpServletRequest request = servlet.getRequest();
            if (request.getAttribute(MARK) == null) {
                request.setAttribute(MARK, new Object());
            }
            return new ServletRequest(servlet, request.getAttribute(MARK));
        } catch (RuntimeException recycled) {
            return NoRequest.INSTANCE;
        }
    }

    private static Scope setCurrent(@Nullable RequestAttributes attributes) {
        RequestAttributes before = RequestContextHolder.getRequestAttributes();
        RequestContextHolder.setRequestAttributes(attributes);
        return () -> RequestContextHolder.setRequestAttributes(before);
    }

    private enum NoRequest implements Snapshot {
        INSTANCE;

        @Override
        public Scope makeCurrent() {
            return setCurrent(null);
        }
    }

    private record OtherRequest(RequestAttributes attributes) implements Snapshot {
        @Override
        public Scope makeCurrent() {
            return setCurrent(attributes);
        }
    }

    private record ServletRequest(ServletRequestAttributes original, Object mark) implements Snapshot {
        /** Spring closes the original when a controller returns a future, although the request goes on. */
        @Override
        public Scope makeCurrent() {
            return setCurrent(
                    lasts() ? new ServletRequestAttributes(original.getRequest(), original.getResponse()) : null);
        }

        private boolean lasts() {
            try {
                return mark.equals(original.getRequest().getAttribute(MARK));
            } catch (RuntimeException recycled) {
                return false;
            }
        }
    }
}
