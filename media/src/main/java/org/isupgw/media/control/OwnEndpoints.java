package org.isupgw.media.control;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.media.MediaGateway;

/** The endpoints of our circuits on one gateway, by their names as configured. */
public final class OwnEndpoints {
  private final Map<String, String> ours = new LinkedHashMap<>();
  private final Set<String> ceded = new HashSet<>();

  public List<String> all() {
    return List.copyOf(ours.values());
  }

  public Optional<String> first() {
    return ours.values().stream().findFirst();
  }

  /** See {@link MediaGateway#cedeChannel}. */
  public boolean isCeded(String endpoint) {
    return !ceded.isEmpty() && ceded.contains(Lines.key(endpoint));
  }

  void use(List<String> endpoints) {
    ours.clear();
    endpoints.forEach(this::add);
  }

  void add(String endpoint) {
    ours.put(Lines.key(endpoint), endpoint);
    ceded.remove(Lines.key(endpoint));
  }

  void cede(String endpoint) {
    ours.remove(Lines.key(endpoint));
    ceded.add(Lines.key(endpoint));
  }
}
