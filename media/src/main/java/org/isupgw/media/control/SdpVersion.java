package org.isupgw.media.control;

import java.util.HashMap;
import java.util.Map;
import org.isupgw.media.SavedConnection;

/**
 * The version of the descriptions that a gateway is sent for one connection. It never goes back. It
 * is saved, but the next process goes on from a higher one.
 */
public final class SdpVersion {
  private static final String NAME = "sdpVersion";

  /** More than an earlier process has sent since it last saved the connection. */
  private static final long MARGIN = 1000;

  private transient long latest;

  public long latest() {
    return latest;
  }

  public long next() {
    return ++latest;
  }

  /** These names of a connection, and the version. */
  public Map<String, String> savedWith(Map<String, String> names) {
    Map<String, String> all = new HashMap<>(names);
    all.put(NAME, Long.toString(latest));
    return all;
  }

  public void restore(SavedConnection saved) {
    String version = saved.names().getOrDefault(NAME, "");
    latest = (version.matches("[0-9]{1,18}") ? Long.parseLong(version) : 0) + MARGIN;
  }
}
