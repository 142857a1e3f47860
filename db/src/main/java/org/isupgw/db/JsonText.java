package org.isupgw.db;

import java.util.function.ObjLongConsumer;

/**
 * Finds values in the journal's JSON as text, which is far quicker than parsing. Since quotes
 * within JSON strings are escaped, no text from a call can pass for a name. Each method takes the
 * text that stands before the value, and uses its first occurrence.
 */
final class JsonText {
  private JsonText() {}

  static String text(String json, String before) {
    int start = json.indexOf(before) + before.length();
    return unquote(json, start, endOfText(json, start));
  }

  static long number(String json, String before) {
    int start = json.indexOf(before) + before.length();
    return Long.parseLong(json, start, endOfNumber(json, start), 10);
  }

  /** Goes through an object of numbers, if it is there. */
  static void forEachNumber(String json, String before, ObjLongConsumer<String> action) {
    int found = json.indexOf(before);
    int start = found + before.length();
    while (found >= 0 && json.charAt(start) == '"') {
      int colon = endOfText(json, start);
      int end = endOfNumber(json, colon + 1);
      action.accept(unquote(json, start, colon), Long.parseLong(json, colon + 1, end, 10));
      start = end + 1;
    }
  }

  private static int endOfText(String json, int quote) {
    int end = quote + 1;
    while (json.charAt(end) != '"') {
      end += json.charAt(end) == '\\' ? 2 : 1;
    }
    return end + 1;
  }

  private static int endOfNumber(String json, int start) {
    int end = start;
    while (json.charAt(end) != ',' && json.charAt(end) != '}') {
      end++;
    }
    return end;
  }

  private static String unquote(String json, int start, int end) {
    String inner = json.substring(start + 1, end - 1);
    return inner.indexOf('\\') < 0
        ? inner
        : RecordJson.parse(json.substring(start, end)).object().asText();
  }
}
