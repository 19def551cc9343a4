<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="meta_mapk_reduced" id="mapk_reduced" name="MAPK cascade, Michaelis-Menten">
    <notes>
      <p xmlns="http://www.w3.org/1999/xhtml">Three tiers, and no complexes. Parameter values are illustrative.</p>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
        <rdf:Description rdf:about="#meta_mapk_reduced">
          <bqbiol:isVersionOf>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/GO:0000165"/>
            </rdf:Bag>
          </bqbiol:isVersionOf>
        </rdf:Description>
      </rdf:RDF>
    </annotation>
    <listOfCompartments>
      <compartment id="cell" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species metaid="meta_Raf" id="Raf" name="Raf" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_Raf">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_Ras" id="Ras" name="Ras-GTP" compartment="cell" initialConcentration="0.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_Ras">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P01112"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_RafP" id="RafP" name="Raf-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_RafP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P04049"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species id="RafPase" name="Raf phosphatase" compartment="cell" initialConcentration="0.1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species metaid="meta_MEK" id="MEK" name="MEK" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEK">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKP" id="MEKP" name="MEK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MEKPP" id="MEKPP" name="MEK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MEKPP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q02750"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_PP2A" id="PP2A" name="PP2A" compartment="cell" initialConcentration="0.3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_PP2A">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P67775"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERK" id="ERK" name="ERK" compartment="cell" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERK">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERKP" id="ERKP" name="ERK-P" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERKP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_ERKPP" id="ERKPP" name="ERK-PP" compartment="cell" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_ERKPP">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:P28482"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
      <species metaid="meta_MKP3" id="MKP3" name="MKP3" compartment="cell" initialConcentration="0.3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation>
          <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
            <rdf:Description rdf:about="#meta_MKP3">
              <bqbiol:isVersionOf>
                <rdf:Bag>
                  <rdf:li rdf:resource="https://identifiers.org/uniprot:Q16828"/>
                </rdf:Bag>
              </bqbiol:isVersionOf>
            </rdf:Description>
          </rdf:RDF>
        </annotation>
      </species>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="phosphorylate_Raf" name="phosphorylation of Raf" reversible="false">
        <listOfReactants>
          <speciesReference species="Raf" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="Ras"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>Ras</ci><ci>Raf</ci></apply><apply><plus/><ci>Km</ci><ci>Raf</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_RafP" name="dephosphorylation of Raf-P" reversible="false">
        <listOfReactants>
          <speciesReference species="RafP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Raf" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="RafPase"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>RafPase</ci><ci>RafP</ci></apply><apply><plus/><ci>Km</ci><ci>RafP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_MEK" name="phosphorylation of MEK" reversible="false">
        <listOfReactants>
          <speciesReference species="MEK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="RafP"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>RafP</ci><ci>MEK</ci></apply><apply><plus/><ci>Km</ci><ci>MEK</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_MEKP" name="phosphorylation of MEK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="RafP"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>RafP</ci><ci>MEKP</ci></apply><apply><plus/><ci>Km</ci><ci>MEKP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_MEKPP" name="dephosphorylation of MEK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="PP2A"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>PP2A</ci><ci>MEKPP</ci></apply><apply><plus/><ci>Km</ci><ci>MEKPP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_MEKP" name="dephosphorylation of MEK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="MEKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="MEK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="PP2A"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>PP2A</ci><ci>MEKP</ci></apply><apply><plus/><ci>Km</ci><ci>MEKP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_ERK" name="phosphorylation of ERK" reversible="false">
        <listOfReactants>
          <speciesReference species="ERK" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="MEKPP"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>MEKPP</ci><ci>ERK</ci></apply><apply><plus/><ci>Km</ci><ci>ERK</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="phosphorylate_ERKP" name="phosphorylation of ERK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="ERKPP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="MEKPP"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>MEKPP</ci><ci>ERKP</ci></apply><apply><plus/><ci>Km</ci><ci>ERKP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_ERKPP" name="dephosphorylation of ERK-PP" reversible="false">
        <listOfReactants>
          <speciesReference species="ERKPP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="MKP3"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>MKP3</ci><ci>ERKPP</ci></apply><apply><plus/><ci>Km</ci><ci>ERKPP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="dephosphorylate_ERKP" name="dephosphorylation of ERK-P" reversible="false">
        <listOfReactants>
          <speciesReference species="ERKP" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="ERK" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="MKP3"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><divide/><apply><times/><ci>cell</ci><ci>kcat</ci><ci>MKP3</ci><ci>ERKP</ci></apply><apply><plus/><ci>Km</ci><ci>ERKP</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="kcat" value="1"/>
            <localParameter id="Km" value="0.2"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
