package dev.kyjvm.spring.internal.mock;

import dev.kyjvm.engine.MockEngine;
import org.springframework.core.Ordered;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Keeps a test's routes and requests from the next test that gets the same cached context. */
final class MockEngineReset implements TestExecutionListener, Ordered {
    /** Listeners with a low order hear of a test's end last, so the others can still read the requests. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.hasApplicationContext()) {
            MockEngineConfiguration.engineIn(test.getApplicationContext()).ifPresent(MockEngine::reset);
        }
    }
}
