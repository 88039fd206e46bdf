package dev.kyjvm.contract

import com.tngtech.archunit.core.importer.ClassFileImporter
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldBeUnique

/** Keeps entries that mean nothing out of the list of limits. */
class EngineLimitsTest :
    FunSpec({
        test("a test uses each limit and each quirk") {
            val tests = ClassFileImporter().importUrl(Limit::class.java.protectionDomain.codeSource.location)
            val unused = (Limit.entries + Quirk.entries).filter { entry ->
                val type = tests.get(entry.javaClass)
                type.getField(entry.name).accessesToSelf.all { it.originOwner == type }
            }
            unused.shouldBeEmpty()
        }

        test("each entry names an engine") {
            Limit.entries.filter { it.failures.isEmpty() }.shouldBeEmpty()
            Quirk.entries.filter { it.engines.isEmpty() }.shouldBeEmpty()
            CaseLimit.entries.filter { it.engines.isEmpty() }.shouldBeEmpty()
        }

        test("each limit of a recorded case names one case, and no other limit hides it") {
            val ids = sharedCases().mapNotNull { it["id"]?.asText() }
            ids.shouldBeUnique()
            CaseLimit.entries.filter { it.caseId !in ids }.shouldBeEmpty()
            CaseLimit.entries.flatMap { limit -> limit.engines.map { limit.caseId to it } }.shouldBeUnique()
        }
    })
