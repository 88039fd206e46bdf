package dev.kyjvm.contract.dsl

import dev.kyjvm.dsl.*
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.Validator
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.serialization.Serializable

@Serializable
private data class Voter(val age: Int, val town: String = "Ulm")

class ValidatedValueTest :
    FunSpec({
        val adult = validator<Voter> { expect("$.age", "at least 18", it.age) { age -> age >= 18 } }

        test("a valid result gives the typed value, and an invalid one does not") {
            adult.validate(JsonDocument.of("""{"age":36}""")).value<Voter>() shouldBe Voter(36, "Ulm")
            shouldThrow<IllegalStateException> { adult.validate(Voter(7)).value<Voter>() }.message shouldContain "$.age"
        }

        test("the value is held to the nullability of its type") {
            val checked = Validator { emptyList() }.validate(JsonDocument.of("[1,null]"))
            checked.value<List<Int?>>() shouldBe listOf(1, null)
            shouldThrow<IllegalArgumentException> { checked.value<List<Int>>() }.message shouldContain "$[1]"
        }
    })
