package dev.kyjvm.contract

import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.validation.api.dump
import kotlinx.validation.api.filterOutNonPublic
import kotlinx.validation.api.loadApiFromJvmClasses
import java.io.File

private fun apiOf(module: File): String = module.resolve("target/classes/dev").walk()
    .filter { it.extension == "class" }
    .map { it.readBytes().inputStream() }
    .loadApiFromJvmClasses()
    .filterOutNonPublic(nonPublicPackages = listOf("", ".netty", ".spring").map { "dev.kyjvm$it.internal" })
    .dump(StringBuilder())
    .toString()
    .trimEnd() + "\n"

class ApiDumpTest :
    FunSpec({
        val extensions = listOf("ky-netty", "ky-compression", "ky-spring-boot-starter").map { "extensions/$it" }
        for (name in listOf("ky-core", "ky-java-interop", "ky-kotlin-dsl") + extensions) {
            test("the public API of $name is the one in its dump") {
                val module = File("../..", name)
                val dump = module.resolve("${module.name}.api")
                if (System.getProperty("api.update") != null) dump.writeText(apiOf(module))
                withClue("The API may only grow. If it has, run the tests with -Dapi.update, and commit $dump") {
                    apiOf(module) shouldBe dump.readText()
                }
            }
        }
    })
