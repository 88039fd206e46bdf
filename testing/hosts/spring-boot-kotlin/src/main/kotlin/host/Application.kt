package host

import org.springframework.boot.CommandLineRunner
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication

@SpringBootApplication(proxyBeanMethods = false)
class Application : CommandLineRunner {
    override fun run(vararg args: String) = main()
}

fun main(args: Array<String>) {
    Server().use { server ->
        runApplication<Application>(
            *args,
            "--ky.clients.echo.base-url=${server.origins()[0]}",
            "--spring.jackson.property-naming-strategy=SNAKE_CASE",
        )
    }
}
