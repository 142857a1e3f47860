package org.isupgw.media;

import java.util.HashMap;
import java.util.Map;
import org.isupgw.sdp.Media;

/**
 * What another process needs to take a connection over. It is stored, so a name in it never changes
 * its meaning.
 *
 * @param names by which its back end knows it, as a connection id or a context
 * @param local where it receives RTP
 */
public record SavedConnection(Map<String, String> names, Media local) {
  private static final String CHANGING = "changing";

  public SavedConnection {
    names = Map.copyOf(names);
  }

  /** The same, with a change of its stream that the gateway has yet to confirm. */
  public SavedConnection changing() {
    Map<String, String> all = new HashMap<>(names);
    all.put(CHANGING, "true");
    return new SavedConnection(all, local);
  }

  public boolean awaitsChange() {
    return names.containsKey(CHANGING);
  }
}
