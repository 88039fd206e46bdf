/** Clients and annotated interfaces as Spring Boot beans. It is open, since Spring makes its beans by reflection. */
open module dev.kyjvm.spring {
    requires transitive dev.kyjvm.interop;
    requires spring.beans;
    requires spring.boot;
    requires spring.boot.autoconfigure;
    requires spring.context;
    requires spring.core;
    requires static dev.kyjvm.dsl;
    requires static io.opentelemetry.api;
    requires static jakarta.servlet;
    requires static micrometer.core;
    requires static micrometer.tracing;
    requires static spring.security.core;
    requires static spring.test;
    requires static spring.web;
    requires static tools.jackson.databind;

    exports dev.kyjvm.spring;
}
