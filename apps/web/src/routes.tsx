import { lazy } from 'react';
import { Link, Navigate, Route, Routes, useLocation, useParams } from 'react-router';
import { Overview } from './overview/overview';
import { Schedules } from './pages/schedules';
import { InBook, NoBook } from './shell/frame';
import { Title } from './shell/product';
import { Empty } from './shell/states';

const MonthEnd = lazy(() => import('./month-end/month-end'));
const MovingIn = lazy(() => import('./moving-in/moving-in'));
const Registers = lazy(() => import('./registers/registers'));
const Deferrals = lazy(() => import('./deferrals/deferrals'));
const Filing = lazy(() => import('./pages/filing'));
const GasRate = lazy(() => import('./gas-rate/gas-rate'));
const Outlook = lazy(() => import('./outlook/outlook'));
const Rates = lazy(() => import('./pages/rates'));
const Audit = lazy(() => import('./audit/audit'));
const Settings = lazy(() => import('./settings/settings'));
const People = lazy(() => import('./people/people'));
const Backups = lazy(() => import('./backups/backups'));
const Zones = lazy(() => import('./zones/zones'));
const Books = lazy(() => import('./settings/books'));

const missing = (
  <Empty title="There is no such page">
    <Title page="No such page" />
    Check the address, or <Link to="/">start again</Link>.
  </Empty>
);

/** Bills and Revenue were pages of their own, and people have kept their addresses. */
function MovedToRates({ first }: { first: string }) {
  const { tab = first } = useParams();
  const { search, hash } = useLocation();
  const pathname = `../rates/${tab === 'inputs' ? 'revenue-inputs' : tab}`;
  return <Navigate to={{ pathname, search, hash }} replace />;
}

const rates = (
  <>
    <Route path="rates/:tab?" element={<Rates />} />
    <Route path="bills/:tab?" element={<MovedToRates first="bill" />} />
    <Route path="revenue/:tab?" element={<MovedToRates first="revenue-cap" />} />
  </>
);

export function Pages() {
  return (
    <Routes>
      <Route path="books/:book" element={<InBook />}>
        <Route index element={<Navigate to={{ pathname: 'overview' }} replace />} />
        <Route path="overview" element={<Overview />} />
        <Route path="month-end/:tab?" element={<MonthEnd />} />
        <Route path="registers/:tab?" element={<Registers />} />
        <Route path="schedules/:tab?" element={<Schedules />} />
        <Route path="deferrals/:tab?" element={<Deferrals />} />
        <Route path="filing/:tab?" element={<Filing />} />
        <Route path="gas-rate/:tab?" element={<GasRate />} />
        <Route path="outlook/:tab?" element={<Outlook />} />
        {rates}
        <Route path="audit/:tab?" element={<Audit />} />
        <Route path="moving-in" element={<MovingIn />} />
        <Route path="settings" element={<Settings />} />
        <Route path="people" element={<People />} />
        <Route path="*" element={missing} />
      </Route>
      <Route element={<NoBook />}>
        <Route index element={<Books enterOnly />} />
        <Route path="books" element={<Books />} />
        <Route path="zones/:tab?" element={<Zones />} />
        <Route path="people" element={<People />} />
        <Route path="backups" element={<Backups />} />
        {rates}
        <Route path="*" element={missing} />
      </Route>
    </Routes>
  );
}
