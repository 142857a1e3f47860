package org.isupgw.lab.load;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest responses, for requests that come again. */
final class Recent {
  private static final int MOST = 32_768;

  private final Map<String, String> responses = new LinkedHashMap<>();

  @Nullable String get(String request) {
    return responses.get(request);
  }

  void put(String request, String response) {
    responses.put(request, response);
    if (responses.size() > MOST) {
      responses.remove(responses.keySet().iterator().next());
    }
  }
}
