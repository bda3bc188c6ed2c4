from tests.site.built import web_space  # noqa: F401
