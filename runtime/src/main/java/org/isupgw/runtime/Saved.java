package org.isupgw.runtime;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a call's state that has the same value after a restart: it is in the saved call,
 * or follows from it. A field that an answered call can do without is {@code transient} instead.
 * {@code CallStateRulesTest} wants one of the two on every such field.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Saved {}
