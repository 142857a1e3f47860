package org.isupgw.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * HTTP Basic (RFC 7617) for every path but {@code /health}. It stands in front of all routing, so a
 * new route is protected without anyone having to remember it.
 */
final class LoginFilter extends HttpFilter {
  private static final long serialVersionUID = 1;
  private static final String SCHEME = "Basic ";
  private static final String USER = "admin:";

  private final transient AdminPassword password;

  LoginFilter(AdminPassword password) {
    this.password = password;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (request.getRequestURI().equals("/health") || isAdmin(request.getHeader("Authorization"))) {
      chain.doFilter(request, response);
      return;
    }
    response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
    response.setHeader("WWW-Authenticate", "Basic realm=\"isupgw\", charset=\"UTF-8\"");
    response.setContentType("application/json");
    response.getWriter().write("{\"code\":401,\"message\":\"Log in as admin, with HTTP Basic.\"}");
  }

  private boolean isAdmin(@Nullable String header) {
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
