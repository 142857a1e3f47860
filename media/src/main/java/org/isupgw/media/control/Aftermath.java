package org.isupgw.media.control;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What is to be put right once no copy of an unanswered command can be on its way any longer. It is
 * kept in two generations, so each task runs one to two {@link GatewayController#HISTORY} later.
 */
public final class Aftermath {
  private Map<Object, Runnable> recent = new LinkedHashMap<>();
  private Map<Object, Runnable> older = new LinkedHashMap<>();

  /** A generation has one task for each key. */
  public void add(Object key, Runnable task) {
    recent.put(key, task);
  }

  void age() {
    Map<Object, Runnable> due = older;
    older = recent;
    recent = new LinkedHashMap<>();
    due.values().forEach(Runnable::run);
  }
}
