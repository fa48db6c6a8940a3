import { useEffect, useRef } from 'preact/hooks';
import { ACCOUNT_SCREENS } from '../account/screens';
import { ADMIN_SCREENS } from '../admin/screens';
import { Failure } from '../api/client';
import { libraryName } from '../api/library';
import { can, loadSession, logOut, session, user, wasAtDesk } from '../api/session';
import { DESK_SCREENS } from '../desk/screens';
import { OFFICE_SCREENS, YEAR_SCREENS } from '../office/screens';
import { READER_SCREENS } from '../reader/screens';
import { STOCK_SCREENS } from '../stock/screens';
import { t } from '../ui/language';
import { Loaded, useLoad } from '../ui/load';
import { Page } from '../ui/page';
import { Empty, Loading, Problem } from '../ui/states';
import { LanguageChoice } from './language-choice';
import { LibraryNotices } from './library-notices';
import { addressOf, Link, mayLeave, navigate, place } from './router';
import type { Screen } from './screens';

const SCREENS = [
  ...READER_SCREENS,
  ...DESK_SCREENS,
  ...OFFICE_SCREENS,
  ...STOCK_SCREENS,
  ...YEAR_SCREENS,
  ...ADMIN_SCREENS,
  ...ACCOUNT_SCREENS,
];

const isAllowed = ({ needs }: Screen): boolean =>
  !needs || (needs === 'login' ? Boolean(user.value) : can(needs));

const screenAt = (path: string): Screen | undefined =>
  SCREENS.find((screen) => screen.path === path) ??
  SCREENS.find((screen) => screen.path === path.replace(/[^/]+$/, ':id'));

const SECTIONS = [
  ['office', t('Back office')],
  ['admin', t('Administration')],
] as const;

const menuOf = (name: 'main' | 'office' | 'admin'): Screen[] =>
  SCREENS.filter((screen) => screen.menu?.[0] === name && isAllowed(screen));

const isWithin = (path: string): boolean =>
  `${place.value.path}/`.startsWith(`${path}/`) || place.value.path === path;

const links = (screens: Screen[]) =>
  screens.map(({ path, menu }) => (
    <Link key={path} to={path} isCurrent={isWithin(path)}>
      {menu?.[1]}
    </Link>
  ));

function Bars() {
  const sections = SECTIONS.map(([name, label]) => ({
    label,
    screens: menuOf(name),
    isOpen: isWithin(`/${name}`),
  }));
  const open = sections.find(({ isOpen, screens }) => isOpen && screens.length > 0);
  const leave = (): void => {
    if (!mayLeave()) return;
    void logOut();
    navigate('/login');
  };
  return (
    <header>
      <div class="bar">
        <Link to="/" class="brand">
          {libraryName()}
        </Link>
        <nav aria-label={t('Main')}>
          {links(menuOf('main'))}
          {sections.map(
            ({ label, screens: [first], isOpen }) =>
              first && (
                <Link key={label} to={first.path} isCurrent={isOpen}>
                  {label}
                </Link>
              ),
          )}
        </nav>
        <nav aria-label={t('Account')} class="who">
          {user.value && (
            <Link to="/account" isCurrent={isWithin('/account')}>
              {user.value.name}
            </Link>
          )}
          {session.value && (
            <button type="button" class="quiet" onClick={leave}>
              {t('Log out')}
            </button>
          )}
          {session.value === null && (
            <Link to="/login" isCurrent={isWithin('/login')}>
              {t('Log in')}
            </Link>
          )}
        </nav>
      </div>
      {open && (
        <nav aria-label={open.label} class="bar tabs">
          {links(open.screens)}
        </nav>
      )}
    </header>
  );
}

function Redirect({ to }: { to: string }) {
  useEffect(() => navigate(to, { replace: true }), [to]);
  return null;
}

function Opened({ screen, path }: { screen: Screen; path: string }) {
  const load = useLoad(() => screen.load(), [screen]);
  return (
    <Loaded load={load}>{({ default: View }) => <View id={path.split('/').pop() ?? ''} />}</Loaded>
  );
}

function Content() {
  const { path } = place.value;
  const screen = screenAt(path);
  if (session.value === undefined) return <Loading />;
  if (session.value instanceof Failure)
    return (
      <Page title={t('Something went wrong')}>
        <Problem failure={session.value} retry={() => void loadSession()} />
      </Page>
    );
  // Nothing else would work for such an account.
  if (user.value?.totpRequired && path !== '/account') return <Redirect to="/account" />;
  if (!screen)
    return (
      <Page title={t('No such page')}>
        <Empty>
          {t('There is nothing at this address.')} <Link to="/">{t('Search the catalogue')}</Link>.
        </Empty>
      </Page>
    );
  // The key drops all that a screen holds when the path or the person changes.
  if (isAllowed(screen))
    return <Opened key={`${path} ${user.value?.id ?? ''}`} screen={screen} path={path} />;
  return user.value ? (
    <Page title={t('Not allowed')}>
      <Empty>{t('Your account may not use this page.')}</Empty>
    </Page>
  ) : (
    <Redirect to={`/login?next=${encodeURIComponent(addressOf(place.value))}`} />
  );
}

/** Staff alone have a scanner. It stays when their login ends, since they may go on scanning. */
function Scanner() {
  const isWanted = useRef(wasAtDesk);
  isWanted.current ||= can('lending:desk');
  const load = useLoad(
    async () => isWanted.current && import('../scanner/scan-notices'),
    [isWanted.current],
  );
  return load.value ? <load.value.ScanNotices /> : null;
}

export function App() {
  return (
    <>
      <Bars />
      <main>
        <LibraryNotices />
        <Scanner />
        <Content />
      </main>
      <LanguageChoice />
    </>
  );
}
