package org.isupgw.config;

import java.util.List;

/**
 * Where calls from one trunk group or peer go.
 *
 * @param prefix of the called number: a plus sign and digits, or empty for every number
 * @param to peers for a trunk group and trunk groups for a peer, to be tried in order
 */
public record RouteConfig(String from, String prefix, List<String> to) {
  public RouteConfig {
    to = List.copyOf(to);
  }
}
