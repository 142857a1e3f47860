package org.isupgw.call.form;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Function;

/**
 * How the values of one type are stored.
 *
 * @param name of the type, as {@link Forms#describe} prints it
 * @param read throws IllegalArgumentException for what is no such value
 */
record Form(String name, Function<Object, JsonNode> write, Function<JsonNode, Object> read) {}
