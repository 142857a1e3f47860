package org.isupgw.gateway.http;

import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;

/** Holds each route to its {@link Needs}. */
final class RoleFilter implements ContainerRequestFilter {
  @Context ResourceInfo route;

  @Override
  public void filter(ContainerRequestContext request) {
    Needs needs = route.getResourceMethod().getAnnotation(Needs.class);
    needs = needs == null ? route.getResourceClass().getAnnotation(Needs.class) : needs;
    if (needs != null && !Caller.of(request.getSecurityContext()).role().includes(needs.value())) {
      throw new ForbiddenException("This needs the role " + needs.value().word() + ".");
    }
  }
}
