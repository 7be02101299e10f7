import { statementsOf, surfacesOf } from '../support/surfaces.js';

function routes(before, after) {
  return statementsOf('route', before, after);
}

async function namesOf(files) {
  const { contracts, skipped } = await surfacesOf({}, files);
  expect(skipped).toEqual([]);
  return contracts.filter(({ kind }) => kind === 'route').map(({ name }) => name);
}

describe('Express, Hono and Fastify', () => {
  const app = `const express = require('express');
    const users = require('./users');
    const app = express();
    app.use(cors());
    app.use('/api/users', users);`;
  const users = `const router = require('express').Router();
    router.get('/:id', (req, res) => res.status(404).end());
    router.route('/').get(list).post(requireAuth, create);
    module.exports = router;`;

  it('joins prefixes across files and reads guards and statuses', async () => {
    const { contracts } = await surfacesOf({}, { 'app.js': app, 'users.js': users });
    expect(contracts.map(({ name, route }) => [name, route.guards, route.statuses])).toEqual([
      ['GET /api/users/:id', [], ['404']],
      ['POST /api/users', ['requireAuth'], []],
      ['GET /api/users', [], []],
    ]);
  });

  it('sees a changed mount in routes whose file is untouched', async () => {
    const before = { 'app.js': app, 'users.js': users };
    expect(
      await routes(before, { 'app.js': app.replace("users', u", "users', isAdmin, u") }),
    ).toEqual([
      'GET /api/users/:id is now guarded by `isAdmin` [breaking]',
      'POST /api/users is now guarded by `isAdmin` [breaking]',
      'GET /api/users is now guarded by `isAdmin` [breaking]',
    ]);
    expect(await routes(before, { 'app.js': app.replace('/api', '/v2') })).toContain(
      'GET /api/users/:id is replaced by `GET /v2/users/:id` [breaking]',
    );
  });

  it('takes moving, reformatting and renaming a parameter for no change', async () => {
    const before = { 'app.js': `const app = express(); app.get('/users/:id', auth('a'), show);` };
    const after = {
      'app.js': `import users from './users.js'; const app = express(); app.use('/users', users);`,
      'users.js': `const r = Router();\nr.get(\n  "/:userId",\n  auth("a"),\n  show,\n);\nexport default r;`,
    };
    expect(await routes(before, after)).toEqual([]);
  });

  it('says when a guard goes', async () => {
    const file = `export function mount(app) { app.use('/admin', requireAdmin); app.get('/admin/a', a); app.get('/b', b); }`;
    expect(await routes({ 'a.js': file }, { 'a.js': file.replace('requireAdmin', 'log') })).toEqual(
      ['GET /admin/a is no longer guarded by `requireAdmin` [widens]'],
    );
  });

  it('reads Hono chains and Fastify plugins', async () => {
    const files = {
      'hono.ts': `const books = new Hono().get('/', (c) => c.json([])).delete('/:id', remove);
        const api = new Hono().basePath('/api');
        api.route('/books', books);
        api.on(['PUT'], '/x', put);`,
      'server.ts': `import plugin from './plugin.js'; const s = Fastify(); s.register(plugin, { prefix: '/v1' });`,
      'plugin.ts': `export default async function (f: FastifyInstance) {
        f.route({ method: 'POST', url: '/login', handler: login });
        f.get('/me', { preHandler: [f.authenticate] }, me);
      }`,
    };
    expect((await namesOf(files)).sort()).toEqual([
      'DELETE /api/books/:id',
      'GET /api/books',
      'GET /v1/me',
      'POST /v1/login',
      'PUT /api/x',
    ]);
  });

  it('passes over clients, maps, comments and tests', async () => {
    const files = {
      'client.ts': `const api = axios.create(); api.get('/users', config); axios.post('/users', body);
        cache.get('/a', () => 1); new Map().get('/b'); app.get('/setting'); // app.get('/c', c)`,
      'page.ts': `import { router } from '@inertiajs/react'; router.post('/users', form);`,
      'client.py': `requests.get("/a")\n@mock.patch("a.b")\ndef f(): pass\n`,
      'client.go': `package a\nfunc f(client *Client) { client.Get("/a", &out); http.Post("/b", kind, body) }`,
      'app.test.ts': `const app = express(); app.get('/t', t);`,
    };
    expect(await namesOf(files)).toEqual([]);
  });
});

it('reads Next.js and NestJS', async () => {
  const files = {
    'web/package.json': '{"dependencies":{"next":"15"}}',
    'web/app/(shop)/api/items/[id]/route.ts':
      'export async function GET() {}\nexport const DELETE = withAuth(remove);',
    'web/pages/_app.tsx': 'export default App;',
    'web/pages/about/index.tsx': 'export default About;',
    'web/pages/api/hello.ts': 'export default function handler() {}',
    'spa/pages/home.tsx': 'export default Home;',
    'cats.ts': `@Controller('cats') @UseGuards(AuthGuard) export class Cats {
      @Post(':id') @HttpCode(204) async feed(@Body() meal: Meal): Promise<Cat> {} }`,
  };
  expect(await routes({}, files)).toEqual([
    'POST /cats/:id is a new route, guarded by `AuthGuard`, taking `Meal`, returning `Cat`',
    'GET /api/items/[id] is a new route',
    'DELETE /api/items/[id] is a new route, guarded by `withAuth`',
    'GET /about is a new route',
    'ANY /api/hello is a new route',
  ]);
});

describe('Python', () => {
  const project = {
    'app/__init__.py': '',
    'app/config.py': 'class Settings:\n    API: str = "/api/v1"\n\nsettings = Settings()\n',
    'app/deps.py': 'CurrentUser = Annotated[User, Depends(get_current_user)]\n',
    'app/main.py':
      'from app import items\nfrom app.config import settings\napp = FastAPI()\napp.include_router(items.router, prefix=settings.API)\n',
    'app/items.py': `from .deps import CurrentUser
router = APIRouter(prefix="/items")
@router.get("/{id}", response_model=Item)
def read(id: int, full: bool = False):
    pass
`,
  };

  it('compares what FastAPI derives from a signature', async () => {
    const edited = project['app/items.py']
      .replace('full: bool = False', 'shop: str, user: CurrentUser')
      .replace('pass', 'raise HTTPException(status_code=status.HTTP_409_CONFLICT)');
    expect(await routes(project, { 'app/items.py': edited })).toEqual([
      'GET /api/v1/items/{id} is now guarded by `get_current_user`, now requires `shop`, no longer takes `full` and can now answer 409 [breaking]',
    ]);
  });

  it('takes a stricter path parameter for a break', async () => {
    const edited = project['app/items.py'].replace('id: int', 'id: uuid.UUID');
    expect(await routes(project, { 'app/items.py': edited })).toEqual([
      'GET /api/v1/items/{id} now takes `id` as `UUID` instead of `int` [breaking]',
    ]);
  });

  it('takes an unmounted router for removed routes', async () => {
    expect(await routes(project, { 'app/main.py': 'app = FastAPI()\n' })).toEqual([
      'GET /api/v1/items/{id} is no longer served [breaking]',
    ]);
  });

  it('reads Flask blueprints', async () => {
    const file = `bp = Blueprint("a", __name__, url_prefix="/own")
@bp.route("/<int:id>", methods=("GET", "POST"))
@login_required
def edit(id): pass
app = Flask(__name__)
app.register_blueprint(bp, url_prefix="/posts")
app.add_url_rule("/", view_func=index)
`;
    expect(await routes({}, { 'app.py': file })).toEqual([
      'GET /posts/<int:id> is a new route, guarded by `login_required`',
      'POST /posts/<int:id> is a new route, guarded by `login_required`',
      'GET / is a new route',
    ]);
  });
});

it('reads Spring and JAX-RS, but no Feign client', async () => {
  const files = {
    'A.java': `@RequestMapping(A.BASE) class A { static final String BASE = "/api" + "/users";
      @PreAuthorize("hasRole('X')") @PostMapping(path = "/{id}") ResponseEntity<User> a(@RequestBody Draft d) {}
      @RequestMapping(method = RequestMethod.GET) void b() {} }`,
    'B.java': '@Path("/notes") class B { @DELETE @Path("{id}") Response a() {} }',
    'C.java': '@FeignClient("c") interface C { @GetMapping("/c") String c(); }',
  };
  expect(await routes({}, files)).toEqual([
    "POST /api/users/{id} is a new route, guarded by `PreAuthorize('hasRole('X')')`, taking `Draft`, returning `User`",
    'GET /api/users is a new route',
    'DELETE /notes/{id} is a new route',
  ]);
});

it('reads Go routers', async () => {
  const files = {
    'go.mod': 'module shop\n',
    'main.go': `package main
func main() {
  http.HandleFunc("GET /health", health)
  g := gin.Default()
  v1 := g.Group("/v1", Auth())
  users(v1.Group("/users"))
  c := chi.NewRouter()
  c.Route("/a", func(r chi.Router) { r.Use(jwtCheck); r.Post("/{id}", post) })
  m := mux.NewRouter().PathPrefix("/m").Subrouter()
  m.HandleFunc("/x", x).Methods(http.MethodPut)
}`,
    'users.go': 'package main\nfunc users(r *gin.RouterGroup) { r.GET("/:id", show) }',
  };
  expect(await routes({}, files)).toEqual([
    'GET /health is a new route',
    'POST /a/{id} is a new route, guarded by `jwtCheck`',
    'PUT /m/x is a new route',
    'GET /v1/users/:id is a new route, guarded by `Auth`',
  ]);
});

it('compares OpenAPI operations through their references', async () => {
  const api = `openapi: 3.1.0
paths:
  /pets:
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
      responses:
        200: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
components:
  schemas:
    Pet: {required: [], properties: {name: {}, age: {}}}
`;
  const after = api.replace('[]', '[name]').replace(', age: {}', '');
  expect(await routes({ 'docs/api.yaml': api }, { 'docs/api.yaml': after })).toEqual([
    'POST /pets now requires `name`, no longer takes `age` and no longer returns `age` [breaking]',
  ]);
});

it('names a file that does not parse, and claims nothing about it', async () => {
  const file = '@app.get("/a")\ndef a(): pass\n';
  expect(await surfacesOf({ 'a.py': file }, { 'a.py': `${file}def (:\n` })).toMatchObject({
    contracts: [],
    skipped: [{ path: 'a.py', reason: expect.stringContaining('routes were not compared') }],
  });
});
