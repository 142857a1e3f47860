package org.isupgw.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * HTTP Basic (RFC 7617) for every path but {@code /health}. It stands in front of all routing, so a
 * new route is protected without anyone having to remember it.
 */
final class LoginFilter extends HttpFilter {
  private static final long serialVersionUID = 1;
  private static final String SCHEME = "Basic ";
  private static final String USER = "admin:";

  private final transient Function<String, Optional<Caller>> logins;

  LoginFilter(Function<String, Optional<Caller>> logins) {
    this.logins = logins;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (request.getRequestURI().matches("/|/health|/console(/[\\w-][\\w.-]*)*/?")) {
      chain.doFilter(request, response);
      return;
    }
    Optional<Caller> caller =
        Optional.ofNullable(request.getHeader("Authorization")).flatMap(logins);
    if (caller.isPresent()) {
      chain.doFilter(
          new HttpServletRequestWrapper(request) {
            @Override
            public Principal getUserPrincipal() {
              return caller.get();
            }
          },
          response);
      return;
    }
    response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
    response.setHeader("WWW-Authenticate", "Basic realm=\"isupgw\", charset=\"UTF-8\"");
    response.setContentType("application/json");
    response.getWriter().write("{\"code\":401,\"message\":\"Log in as admin, with HTTP Basic.\"}");
  }

  static boolean isAdmin(@Nullable String header, AdminPassword password) {
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return false;
    }
    String login;
    try {
      login =
          new String(Base64.getDecoder().decode(header.substring(SCHEME.length()).strip()), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
    return login.startsWith(USER) && password.matches(login.substring(USER.length()));
  }
}
