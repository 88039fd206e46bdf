package dev.kyjvm.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Ky;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The pipeline alone, on MockEngine; an interface beside a direct call; and the check of JSON beside bare binding. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 12, time = 1)
@Measurement(iterations = 8, time = 1)
public class PipelineBenchmark {
    private final MockEngine server = MockEngine.of(MockReply.status(200));
    private final Ky api = Ky.create(o -> o.engine(server));
    private final ObjectMapper mapper = new ObjectMapper();
    private final byte[] json = OrderKt.orderBytes();
    private final Response response = Ky.create(
                    o -> o.engine(MockEngine.of(MockReply.status(200).withBody(json))))
            .get("http://a/")
            .blocking()
            .send();

    private final MockEngine shop = MockEngine.of(MockReply.status(200).withBody(json));
    private final Ky direct = Ky.create(o -> o.engine(shop).baseUrl("https://api.example.com/"));
    private final Orders declared = direct.api(Orders.class);

    interface Orders {
        @Get("orders/{id}")
        Order find(@PathParam("id") int id, @SearchParam("full") boolean full);
    }

    /** The reply has no body, so all that is allocated is the pipeline's and the mock's. */
    @Benchmark
    public Response plainGet() {
        server.clearRequests();
        return api.get("https://api.example.com/users/7").blocking().send();
    }

    @Benchmark
    public Order typedGet() {
        shop.clearRequests();
        return direct.get("orders/{id}", o -> o.pathParam("id", 7).searchParam("full", true))
                .blocking()
                .json(Order.class);
    }

    @Benchmark
    public Order typedGetByInterface() {
        shop.clearRequests();
        return declared.find(7, true);
    }

    @Benchmark
    public Order checkAndBind() {
        return response.json(Order.class);
    }

    @Benchmark
    public Order bindWithJacksonAlone() throws IOException {
        return mapper.readValue(json, Order.class);
    }
}
