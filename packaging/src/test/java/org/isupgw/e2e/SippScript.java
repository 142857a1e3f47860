package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.lab.media.TestRtp;

/** A SIPp scenario that is put together from the steps in sipp/ims-steps.txt. */
final class SippScript {
  private static final Pattern STEP =
      Pattern.compile("(?s)<!-- STEP ([^\n]+) -->\n(.*?)(?=<!--|\\z)");
  private static final Pattern WORD = Pattern.compile("\\{([a-z: ]+)}");

  private final Map<String, String> words = new HashMap<>();
  private final Map<String, Integer> counters = new HashMap<>();
  private final StringBuilder text = new StringBuilder();

  SippScript() throws IOException {
    STEP.matcher(Site.resource("sipp/ims-steps.txt"))
        .results()
        .forEach(step -> words.put(step.group(1), step.group(2).strip()));
  }

  /** These steps belong to the dialog with this tag, whose audio is at that phone. */
  SippScript as(String tag, TestRtp phone, String... steps) {
    words.put("tag", tag);
    words.put("rtp", Integer.toString(phone.address().getPort()));
    for (String step : steps) {
      text.append(meaning(step)).append('\n');
    }
    return this;
  }

  String xml() {
    return "<?xml version=\"1.0\"?>\n<scenario name=\"ims\">\n" + text + "</scenario>\n";
  }

  /** Each dialog counts for itself what begins with "next:". */
  private String meaning(String word) {
    if (word.startsWith("next:")) {
      return counters.merge(words.get("tag") + word, 1, Integer::sum).toString();
    }
    assertThat(words).containsKey(word);
    return WORD.matcher(words.get(word))
        .replaceAll(inner -> Matcher.quoteReplacement(meaning(inner.group(1))));
  }
}
