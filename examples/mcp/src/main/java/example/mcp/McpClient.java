package example.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.interop.BlockingOpenResponse;
import dev.kyjvm.interop.Ky;
import java.util.List;
import java.util.Map;

/** One session with a server of the Model Context Protocol, over its streamable HTTP transport. For one thread. */
final class McpClient {
    private static final String VERSION = "2025-06-18";
    private static final String SESSION_ID = "Mcp-Session-Id";

    /** How the server answered one POST, and the JSON-RPC messages in that answer. */
    record Answer(String form, List<JsonNode> messages) {
        JsonNode result() {
            return messages.get(messages.size() - 1).path("result");
        }
    }

    private final String endpoint;
    private Ky http = Ky.create(o -> o.header("Accept", "application/json, text/event-stream"));
    private int lastId;

    McpClient(String endpoint) {
        this.endpoint = endpoint;
    }

    Answer initialize() {
        Map<String, String> client = Map.of("name", "ky-example", "version", "1");
        Answer answer = request(
                "initialize", Map.of("protocolVersion", VERSION, "capabilities", Map.of(), "clientInfo", client));
        String agreed = answer.result().path("protocolVersion").asText();
        http = http.extend(o -> o.header("MCP-Protocol-Version", agreed));
        return answer;
    }

    Answer request(String method, Map<String, ?> params) {
        return post(Map.of("jsonrpc", "2.0", "id", ++lastId, "method", method, "params", params));
    }

    Answer sendNotification(String method) {
        return post(Map.of("jsonrpc", "2.0", "method", method));
    }

    /** The server chooses the form of each answer, so the read is chosen after the headers. */
    private Answer post(Map<String, ?> message) {
        try (BlockingOpenResponse reply =
                http.post(endpoint, o -> o.json(message)).blocking().open()) {
            String session = reply.response().headers().get(SESSION_ID);
            if (session != null) {
                http = http.extend(o -> o.header(SESSION_ID, session));
            }
            if (reply.response().status() == 202) {
                return new Answer("202", List.of());
            }
            if (reply.mediaType().equals("text/event-stream")) {
                List<JsonNode> messages =
                        reply.events(JsonNode.class).map(ServerEvent::data).toList();
                return new Answer("events", messages);
            }
            return new Answer("JSON", List.of(reply.json(JsonNode.class)));
        }
    }
}
