package dev.kyjvm;

import dev.kyjvm.internal.access.AttemptLog;
import dev.kyjvm.internal.access.CallInternals;
import dev.kyjvm.internal.format.text.PlainText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes an error's list of attempts, and its text for the message. */
final class AttemptHistory {
    /** A call may retry without end. */
    private static final int MOST_KEPT = 100;

    private static final int LATEST_IN_MESSAGE = 4;
    private static final int LONGEST_OUTCOME = 120;
    private static final int LONGEST_IN_MESSAGE = 50;
    private static final Pattern NAME_OF_OPTION = Pattern.compile("; \\w+ sets this limit");

    private AttemptHistory() {}

    /** The call's attempts up to an error that is being made. {@code errorStatus} is null unless a status is the error. */
    static AttemptRecord[] of(CallState call, String what, @Nullable Integer errorStatus) {
        CallInternals internals = CallInternals.of(call);
        AttemptLog log = internals == null ? AttemptLog.NOT_BEGUN : internals.attemptLog();
        // An error that comes later, as a totalTimeout in the wait does, is not the outcome of the attempt.
        if (log.hasFailed()) {
            return log.history().toArray(new AttemptRecord[0]);
        }
        int number = call.attempt();
        List<AttemptRecord> records = number > 1 ? earlier(log) : new ArrayList<>();
        Duration duration = log.hasBegun() ? log.duration(call.options().clock()) : Duration.ZERO;
        records.add(
                errorStatus == null
                        ? new AttemptRecord(number, log.status(), outcomeOf(what), duration, null)
                        : new AttemptRecord(number, errorStatus, "status " + errorStatus, duration, null));
        return records.toArray(new AttemptRecord[0]);
    }

    /** The count, the first attempt and the latest ones; nothing for a single attempt. */
    static String describe(AttemptRecord[] records) {
        int count = records[records.length - 1].number();
        if (count <= 1) {
            return "";
        }
        StringJoiner text = new StringJoiner("; ", " (after " + count + " attempts) [", "]");
        text.add(brief(records[0]));
        int firstOfLatest = Math.max(1, records.length - LATEST_IN_MESSAGE);
        if (firstOfLatest > 1) {
            text.add("...");
        }
        for (int i = firstOfLatest; i < records.length; i++) {
            text.add(brief(records[i]));
        }
        return text.toString();
    }

    private static List<AttemptRecord> earlier(AttemptLog log) {
        List<AttemptRecord> records = new ArrayList<>(log.history());
        int last = records.size() - 1;
        if (last >= 0) {
            records.set(last, records.get(last).followedBy(log.waitBefore()));
        }
        if (records.size() >= MOST_KEPT) {
            records.remove(1);
        }
        return records;
    }

    /** What follows a semicolon is advice, or a quote from the body. */
    private static String outcomeOf(String what) {
        String outcome = before("; ", NAME_OF_OPTION.matcher(what).replaceFirst(""));
        return PlainText.shortened(PlainText.of(outcome), LONGEST_OUTCOME);
    }

    /** Without the phase and the address, which the message has given for the last attempt. */
    private static String brief(AttemptRecord attempt) {
        return attempt.describedAs(PlainText.shortened(before(" (", attempt.outcome()), LONGEST_IN_MESSAGE));
    }

    private static String before(String mark, String text) {
        int end = text.indexOf(mark);
        return end < 0 ? text : text.substring(0, end);
    }
}
