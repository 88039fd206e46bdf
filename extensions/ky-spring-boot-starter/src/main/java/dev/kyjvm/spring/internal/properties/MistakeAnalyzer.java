package dev.kyjvm.spring.internal.properties;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Has Boot print a mistake in place of a stack trace. */
final class MistakeAnalyzer extends AbstractFailureAnalyzer<ConfigurationMistake> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, ConfigurationMistake mistake) {
        return new FailureAnalysis(mistake.getMessage(), "Correct the configuration of your ky clients.", mistake);
    }
}
