package host;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.interop.JacksonCodec;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public class Application implements QuarkusApplication {
    private final JacksonCodec codec;

    Application(ObjectMapper mapper) {
        codec = JacksonCodec.of(mapper);
    }

    @Override
    public int run(String... args) throws Exception {
        MainJob.run(api -> MainJob.typedCall(api.extend(o -> o.codec(codec))));
        return 0;
    }
}
