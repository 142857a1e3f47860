package org.isupgw.sigtran;

/** How well a destination is reached through one peer, from best to worst. */
enum RouteState {
  ALLOWED,
  /** To be used only if no route of the same priority is allowed. */
  RESTRICTED,
  PROHIBITED
}
