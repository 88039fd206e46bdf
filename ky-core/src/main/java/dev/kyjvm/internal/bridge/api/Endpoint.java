package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.HookKind;
import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import dev.kyjvm.internal.bridge.CallDraft;
import dev.kyjvm.internal.options.Hooks;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A method that sends a request. */
final class Endpoint implements MethodBody {
    private final Dialect dialect;
    private final RequestPlan request;
    private final Reads reads;
    private final Reading<?> style;

    Endpoint(Class<?> created, Method method, Dialect dialect) {
        this.dialect = dialect;
        Ancestry ancestry = Ancestry.of(created, method, dialect);
        boolean suspends = SuspendFunctions.isOne(method);
        List<Argument> arguments = new ArrayList<>();
        for (int i = 0; i < method.getParameterCount() - (suspends ? 1 : 0); i++) {
            arguments.add(new Argument(method, i, ancestry, dialect));
        }
        request = new RequestPlan(method, ancestry, arguments, dialect);
        reads = new Reads(method, request.line.verb, arguments, dialect);
        Type result = suspends ? SuspendFunctions.resultOf(method) : method.getGenericReturnType();
        style = reads.style(DeclaredType.of(result, dialect.ofResult(method), ancestry.variables));
    }

    @Override
    public void checkAgainst(Options client) {
        request.checkAgainst(client);
        if (!request.takesOptions() && !client.get(Hooks.KEY).has(HookKind.INIT)) {
            reads.checkAgainst(client);
        }
    }

    @Override
    public @Nullable Object run(Object proxy, KyClient client, @Nullable Object[] arguments) {
        RequestDraft draft = request.bind(client.options(), arguments);
        request.applyCallersOptions(draft.options, arguments);
        if (!reads.emptyStatuses.isEmpty()) {
            Options given = draft.options.build();
            draft.options.throwHttpErrors(status -> !reads.emptyStatuses.contains(status) && given.throwsOn(status));
        }
        CallDraft call = new CallDraft(client, request.line.verb, draft.url, draft.options.build(), dialect.codec());
        return style.of(call, arguments);
    }
}
