package org.isupgw.console.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpStatus;
import org.isupgw.console.access.AuditLog.Kind;
import org.isupgw.runtime.RateLimiters;
import org.jspecify.annotations.Nullable;

/** Writes requests to the audit log before their answer leaves. It never looks at a body. */
public final class AuditFilter implements ContainerResponseFilter {
  private static final String USER = "isupgw.audit.user";
  private static final String DETAIL = "isupgw.audit.detail";
  private static final String ACCOUNT = "isupgw.audit.account";
  private static final Pattern TOKEN = Pattern.compile("isupgw_\\p{XDigit}{16,}");

  private final AuditLog log;

  /** So that one sender's cheap refusals do not soon push out the record of another's guesses. */
  private final RateLimiters strangers;

  @Context @Nullable HttpServletRequest current;
  @Context @Nullable ResourceInfo route;

  public AuditFilter(AuditLog log, InstantSource clock) {
    this.log = log;
    strangers = new RateLimiters(clock, 60, Duration.ofSeconds(10));
  }

  /** Names the user whom the request is from, or claims to be from. */
  public static void noteUser(HttpServletRequest request, String name) {
    request.setAttribute(USER, name);
  }

  /** Adds to the request's entry what its path does not say. */
  public static void noteDetail(HttpServletRequest request, String detail) {
    request.setAttribute(DETAIL, detail);
  }

  /** Adds to the request's entry what it has done to the configuration. */
  public static void noteAccount(HttpServletRequest request, AuditLog.Account account) {
    request.setAttribute(ACCOUNT, account);
  }

  @Override
  public void filter(ContainerRequestContext context, ContainerResponseContext response) {
    HttpServletRequest request = Objects.requireNonNull(current);
    int status = response.getStatus();
    boolean reads = Requests.onlyReads(request);
    Method method = Objects.requireNonNull(route).getResourceMethod();
    if (reads && status != 403 && (method == null || !method.isAnnotationPresent(Audited.class))) {
      return;
    }
    if (status >= 400 && context.getSecurityContext().getUserPrincipal() == null) {
      refusedAtTheDoor(request, status);
    } else if (status >= 500 && request.getAttribute(ACCOUNT) != null) {
      // A reload that has failed may have changed a part.
      add(Kind.CHANGES, request, status);
    } else if (status >= 400) {
      add(Kind.REFUSALS, request, status);
    } else if (reads) {
      add(Kind.EXPORTS, request, status);
    } else {
      boolean ownLogin = method != null && method.getDeclaringClass() == SessionResource.class;
      add(ownLogin ? Kind.LOGINS : Kind.CHANGES, request, status);
    }
  }

  public void refusedAtTheDoor(HttpServletRequest request, int status) {
    if (strangers.take(status + " " + Requests.network(request))) {
      add(Kind.STRANGERS, request, status);
    }
  }

  /** A query is kept only once its route has accepted it: another might hold a password. */
  private void add(Kind kind, HttpServletRequest request, int status) {
    String query = kind == Kind.EXPORTS ? request.getQueryString() : null;
    Object detail = request.getAttribute(DETAIL);
    String action =
        request.getMethod()
            + " "
            + request.getRequestURI()
            + (query == null ? "" : "?" + query)
            + (detail == null ? "" : " (" + detail + ")");
    log.add(
        kind,
        (String) request.getAttribute(USER),
        request.getRemoteAddr(),
        TOKEN.matcher(action).replaceAll("isupgw_..."),
        status + " " + HttpStatus.getMessage(status),
        (AuditLog.Account) request.getAttribute(ACCOUNT));
  }
}
