package host;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.interop.JacksonCodec;
import io.micronaut.context.ApplicationContext;

public final class Application {
    private Application() {}

    public static void main(String[] args) throws Exception {
        // Without this, Micronaut asks the network whether it runs in a cloud.
        try (ApplicationContext beans =
                ApplicationContext.builder().deduceEnvironment(false).start()) {
            JacksonCodec codec = JacksonCodec.of(beans.getBean(ObjectMapper.class));
            MainJob.run(api -> MainJob.typedCall(api.extend(o -> o.codec(codec))));
        }
    }
}
