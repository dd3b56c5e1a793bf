// An eighth of a flat bar with a round notch in each edge, in hexahedra. Lengths are in mm.
//
//   gmsh -3 examples/files/notched.geo
//
// writes notched.msh beside this file. For a finer mesh, add  -setnumber n 8
DefineConstant[n = 4];  // elements along each half of the notch's arc
width = 3; length = 6; thickness = 0.5; radius = 1;  // the first three are halves

Point(1) = {0, 0, 0};
Point(2) = {width - radius, 0, 0};  // the notch's root
Point(3) = {width, 0, 0};           // its centre
Point(4) = {width - radius / Sqrt(2), radius / Sqrt(2), 0};
Point(5) = {width, radius, 0};
Point(6) = {width, width, 0};
Point(7) = {0, width, 0};
Point(8) = {width, length, 0};
Point(9) = {0, length, 0};

Line(1) = {2, 1}; Circle(2) = {2, 3, 4}; Circle(3) = {4, 3, 5}; Line(4) = {5, 6}; Line(5) = {4, 7};
Line(6) = {7, 1}; Line(7) = {6, 7}; Line(8) = {6, 8}; Line(9) = {8, 9}; Line(10) = {9, 7};
Curve Loop(1) = {-1, 2, 5, 6};  Plane Surface(1) = {1};
Curve Loop(2) = {3, 4, 7, -5};  Plane Surface(2) = {2};
Curve Loop(3) = {-7, 8, 9, 10}; Plane Surface(3) = {3};

// Quadrangles, finer towards the notch, extruded into hexahedra.
Transfinite Curve{2, 3, 6:10} = n + 1;
Transfinite Curve{1, 4, 5} = 2 * n + 1 Using Progression 2^(1 / n);
Transfinite Surface{1:3};
Recombine Surface{1:3};
Extrude{0, 0, thickness}{Surface{1:3}; Layers{Ceil(n / 2)}; Recombine;}

// Each physical group becomes a set of the same name.
e = 1e-6;
Physical Volume("bar") = Volume{:};
Physical Surface("ligament") = Surface In BoundingBox{-e, -e, -e, width + e, e, thickness + e};
Physical Surface("grip") = Surface In BoundingBox{-e, length - e, -e, width + e, length + e, thickness + e};
Physical Point("root") = {2};
