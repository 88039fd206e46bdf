package example.mcp;

import example.mcp.McpClient.Answer;
import java.util.Map;

/** Holds the same conversation with both endpoints of server.js, whose origin is the argument. */
public final class Main {
    private static final int STEPS = 3;

    private Main() {}

    public static void main(String[] args) {
        converse(args[0] + "/json", "JSON", 0);
        converse(args[0] + "/events", "events", STEPS);
    }

    private static void converse(String endpoint, String form, long progressReports) {
        System.out.println(endpoint);
        McpClient server = new McpClient(endpoint);

        Answer greeting = server.initialize();
        expect(greeting, form, greeting.result().at("/serverInfo/name").asText(), "mcp-servers/everything");

        Answer accepted = server.sendNotification("notifications/initialized");
        expect(accepted, "202", accepted.messages().size() + " messages", "0 messages");

        Answer sum = server.request("tools/call", Map.of("name", "get-sum", "arguments", Map.of("a", 2, "b", 40)));
        expect(sum, form, sum.result().at("/content/0/text").asText(), "The sum of 2 and 40 is 42.");

        Answer slow = server.request(
                "tools/call",
                Map.of(
                        "name", "trigger-long-running-operation",
                        "arguments", Map.of("duration", 0.3, "steps", STEPS),
                        "_meta", Map.of("progressToken", "slow")));
        long reports = slow.messages().stream()
                .filter(message -> message.path("method").asText().equals("notifications/progress"))
                .count();
        expect(slow, form, reports + " progress reports", progressReports + " progress reports");

        Answer refusal = server.request("no/such/method", Map.of());
        expect(refusal, form, refusal.messages().get(0).at("/error/message").asText(), "Method not found");
    }

    private static void expect(Answer answer, String form, String found, String expected) {
        System.out.printf("  %-6s  %s%n", answer.form(), found);
        if (!answer.form().equals(form) || !found.equals(expected)) {
            throw new IllegalStateException("Expected \"" + expected + "\" as " + form + ", but got " + answer);
        }
    }
}
